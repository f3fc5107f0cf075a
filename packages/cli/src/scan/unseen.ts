/** The code that a scan cannot count, because only a host's compiler makes JavaScript of it. */
import { isComponent, markupOf, mayHaveSites } from "../../../core/src";

const OTHER_LANGUAGES = /\.(mdx|svx|html?|coffee|civet|marko|riot|imba|g[jt]s)$/i;

export const isOtherLanguage = (file: string): boolean => OTHER_LANGUAGES.test(file);

/** The name of the part of the file that may have sites which were not counted. */
export function unseenPartOf(file: string, text: string): "markup" | "file" | undefined {
  // `v-for="item in items"` is no lookup.
  if (isComponent(file))
    return /\[|hasOwnProperty|\bassign\b/.test(markupOf(text, file)) ? "markup" : undefined;
  const isPlainPage =
    /\.html?$/i.test(file) && !/<script\b[^>]*>\s*[^<\s]|\{\{|\son\w+=/i.test(text);
  return !isPlainPage && mayHaveSites(text) ? "file" : undefined;
}
