/** Plans the comments for one file, and proves that they do what they should. */
import {
  type Entry,
  lastAtOrBefore,
  lineStarts,
  parseScripts,
  type Site,
  sitesOf,
  type Source,
  sourceFrom,
  type Syntax,
} from "../../../core/src";
import { groupBy } from "../group";
import { GUARD_OPTIONS, isLooser, optionFor, type Setting, spell } from "../setting";
import { chooseHolder, type Range, rangeOf } from "./holders";
import { Layout } from "./layout";
import { locate, type Refusal } from "./locate";
import { type Insertion, spliceBytes, spliceText } from "./splice";

export interface PinPlan {
  /** The file with its comments, if it needs any. */
  result?: Source;
  /** With their positions in the result. */
  pinned: { site: Site; setting: Setting }[];
  comments: number;
  alreadyPinned: number;
  /** Sites with no finding that a new comment loosens too, because they lie inside its holder. */
  bystanders: Site[];
  refusals: Refusal[];
}

/** The run's flags may have been stricter than the config, so only comments can settle a finding. */
const STRICTEST = { loops: "own", lookups: "own" } as const;

export function planPins(syntax: Syntax, source: Source, entries: readonly Entry[]): PinPlan {
  const request = { ...syntax, options: STRICTEST };
  const sites = sitesOf(source.text, request);
  const { needs, refusals } = locate(source.text, sites, entries);
  const unmet = new Map([...needs].filter(([site, setting]) => !allows(site, setting)));
  const plan = { alreadyPinned: needs.size - unmet.size, refusals };
  if (unmet.size === 0) return { ...plan, pinned: [], comments: 0, bystanders: [] };

  const insertions = placeComments(syntax, source.text, sites, unmet);
  const result = sourceFrom(spliceBytes(source, insertions), syntax.filename);
  const after = sitesOf(result.text, request);
  const pinned = sites.flatMap((site, i) => {
    const setting = unmet.get(site);
    return setting ? { site: after[i], setting } : [];
  });
  if (
    result.text !== spliceText(source.text, insertions) ||
    after.length !== sites.length ||
    !pinned.every(({ site, setting }) => allows(site, setting))
  ) {
    throw new Error("found no safe place for the comments. Add them by hand.");
  }
  const bystanders = after.filter(
    (site, i) =>
      !unmet.has(sites[i]) &&
      sites[i].status === "guarded" &&
      isLooser(valueAt(site), valueAt(sites[i])),
  );
  return { ...plan, result, pinned, comments: insertions.length, bystanders };
}

function valueAt({ policy, construct }: Site): Site["policy"]["loops"] {
  return policy[optionFor(construct)];
}

function allows({ policy }: Site, { option, value }: Setting): boolean {
  return !isLooser(value, policy[option]);
}

function placeComments(
  syntax: Syntax,
  text: string,
  sites: readonly Site[],
  needs: ReadonlyMap<Site, Setting>,
): Insertion[] {
  const asts = parseScripts(text, syntax);
  const comments = asts.flatMap((ast) => ast.comments ?? []);
  const layout = new Layout(
    text,
    comments.map((comment) => ({ ...rangeOf(comment), value: comment.value })),
  );
  const starts = lineStarts(text);
  const offsets = sites.map(({ line, column }) => starts[line - 1] + column - 1);
  const sitesIn = ({ start, end }: Range): Site[] =>
    sites.slice(lastAtOrBefore(offsets, start - 1) + 1, lastAtOrBefore(offsets, end - 1) + 1);

  const placed = [...needs].map(([site, setting]) => {
    const innermost = rangeOf(site.holder);
    const isUnharmed = (other: Site): boolean =>
      other.status === "proven" ||
      optionFor(other.construct) !== setting.option ||
      allows(other, setting) ||
      needs.get(other)?.value === setting.value;
    const isAsNarrow = ({ start, end }: Range): boolean =>
      sitesIn({ start, end: innermost.start }).every(isUnharmed) &&
      sitesIn({ start: innermost.end, end }).every(isUnharmed);
    return { setting, start: chooseHolder(innermost, asts, layout, isAsNarrow).start };
  });

  return [...groupBy(placed, ({ start }) => start)]
    .map(([start, group]) => layout.commentBefore(start, merge(group.map((one) => one.setting))))
    .sort((a, b) => a.offset - b.offset);
}

/** The loosest value of each option, as the text of one comment. */
function merge(settings: readonly Setting[]): string {
  return GUARD_OPTIONS.flatMap((name) => {
    const wanted = settings.filter(({ option }) => option === name);
    return wanted.find(({ value }) => value === "off") ?? wanted.slice(0, 1);
  })
    .map(spell)
    .join(" ");
}
