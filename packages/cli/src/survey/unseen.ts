/** The code that a scan cannot count, because only a host's compiler makes JavaScript of it. */
import { hasInlineCode, isComponent, markupOf, mayHaveSites } from "../../../core/src";
import type { SarifRun } from "../sarif/sarif";
import { plural, shown } from "../terminal";

export interface NotSeen {
  file: string;
  part: "markup" | "file";
}

const OTHER_LANGUAGES = /\.(mdx|svx|html?|coffee|civet|marko|riot|imba|g[jt]s)$/i;

export const isOtherLanguage = (file: string): boolean => OTHER_LANGUAGES.test(file);

/** The name of the part of the file that may have sites which were not counted. */
export function unseenPartOf(file: string, text: string): "markup" | "file" | undefined {
  // `v-for="item in items"` is no lookup.
  if (isComponent(file))
    return /\[|hasOwnProperty|\bassign\b/.test(markupOf(text, file)) ? "markup" : undefined;
  // A template in {{ }} is compiled in the browser.
  const isPlainPage = /\.html?$/i.test(file) && !text.includes("{{") && !hasInlineCode(text);
  return !isPlainPage && mayHaveSites(text) ? "file" : undefined;
}

export const unseenNotice = ({ file, part }: NotSeen): SarifRun["notices"][number] => ({
  level: "note",
  file,
  message: `The code in this ${part} was not seen.`,
});

const MOST_NAMED = 10;

export function describeNotSeen(notSeen: readonly NotSeen[], command = "scan"): string[] {
  const names = notSeen.map(
    ({ file, part }) => `  ${shown(file)}${part === "file" ? "" : `, its ${part}`}`,
  );
  const rest = names.length - MOST_NAMED;
  if (names.length === 0) return [];
  return [
    `\nNot seen, as only a bundler makes JavaScript of it: code in ${plural(names.length, "file")}.`,
    ...names.slice(0, MOST_NAMED),
    ...(rest > 0 ? [`  and ${rest} more, which ownkey ${command} --format json lists`] : []),
  ];
}
