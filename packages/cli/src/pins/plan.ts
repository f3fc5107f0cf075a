/** Plans the comments for one file, and proves that they do what they should. */
import {
  lastAtOrBefore,
  lineStarts,
  parseScripts,
  type Position,
  positionAfter,
  type Site,
  sitesOf,
} from "../../../core/src";
import { groupBy } from "../group";
import { isLooser, loosestOf, optionFor, type Setting, spell } from "../setting";
import { type SourceFile, STRICTEST } from "../project/files";
import { chooseHolder, type Range, rangeOf } from "./holders";
import { inlineComment, Layout } from "./layout";
import type { Need } from "./needs";
import { reasonFor } from "./reason";
import { applyEdits, type Change, type Edit, editText } from "../edit/edits";

export interface PinPlan {
  /** The file with its comments, if it needs any. */
  change?: Change;
  /** With their positions in the result. */
  pinned: Need[];
  comments: number;
  /** How many pins go into ownkey-pins.json. */
  stored?: number;
  alreadyPinned: number;
  /** Sites with no finding that a new comment loosens too, because they lie inside its holder. */
  bystanders: Site[];
  /** Where a position of the file is in the result. */
  moved(position: Position): Position;
}

/** With `keepsLines`, the comments go inside their lines, so that a source map stays nearly true. */
export function planPins(file: SourceFile, needs: readonly Need[], keepsLines = false): PinPlan {
  const { source, sites } = file;
  const unmet = needs.filter(({ site, setting }) => !allows(site, setting));
  const sitesIn = (list: readonly Need[]): Set<Site> => new Set(list.map(({ site }) => site));
  const alreadyPinned = sitesIn(needs).size - sitesIn(unmet).size;
  if (unmet.length === 0) {
    return {
      alreadyPinned,
      pinned: [],
      comments: 0,
      bystanders: [],
      moved: (position) => position,
    };
  }

  const insertions = placeComments(file, unmet, keepsLines);
  const result = applyEdits(source, insertions);
  const after = sitesOf(result.text, { ...file, options: STRICTEST });
  const bySite = groupBy(unmet, ({ site }) => site);
  const pinned = sites.flatMap((site, i) =>
    loosestOf(bySite.get(site) ?? []).map((need) => ({ ...need, site: after[i] })),
  );
  if (
    after.length !== sites.length ||
    !pinned.every(({ site, setting }) => allows(site, setting))
  ) {
    throw new Error("found no safe place for the comments. Add them by hand.");
  }
  const bystanders = after.filter(
    (site, i) =>
      !bySite.has(sites[i]) &&
      sites[i].status === "guarded" &&
      isLooser(valueAt(site), valueAt(sites[i])),
  );

  const starts = lineStarts(source.text);
  function moved({ line, column }: Position): Position {
    const offset = starts[line - 1] + column - 1;
    const before = insertions.filter((insertion) => insertion.start <= offset);
    return positionAfter(editText(source.text.slice(0, offset), before));
  }
  const change = { filename: file.filename, before: source, after: result };
  return { alreadyPinned, change, pinned, comments: insertions.length, bystanders, moved };
}

function valueAt({ policy, construct }: Site): Site["policy"]["lookups"] {
  return policy[optionFor(construct)];
}

function allows({ policy }: Site, { option, value }: Setting): boolean {
  return !isLooser(value, policy[option]);
}

function placeComments(file: SourceFile, needs: readonly Need[], keepsLines: boolean): Edit[] {
  const { sites, source } = file;
  const asts = parseScripts(source.text, file);
  const comments = asts.flatMap((ast) => ast.comments ?? []);
  const layout = new Layout(
    source.text,
    comments.map((comment) => ({ ...rangeOf(comment), value: comment.value })),
  );
  const starts = lineStarts(source.text);
  const offsets = sites.map(({ line, column }) => starts[line - 1] + column - 1);
  const sitesIn = ({ start, end }: Range): Site[] =>
    sites.slice(lastAtOrBefore(offsets, start - 1) + 1, lastAtOrBefore(offsets, end - 1) + 1);
  const bySite = groupBy(needs, ({ site }) => site);

  function startOf({ site, setting }: Need): number {
    const innermost = rangeOf(site.holder);
    if (keepsLines) return innermost.start;
    const isUnharmed = (other: Site): boolean =>
      other.status === "proven" ||
      optionFor(other.construct) !== optionFor(site.construct) ||
      allows(other, setting) ||
      (bySite.get(other) ?? []).some((need) => spell(need.setting) === spell(setting));
    const isAsNarrow = ({ start, end }: Range): boolean =>
      sitesIn({ start, end: innermost.start }).every(isUnharmed) &&
      sitesIn({ start: innermost.end, end }).every(isUnharmed);
    return chooseHolder(innermost, asts, layout, isAsNarrow).start;
  }

  return [...groupBy(needs, startOf)].map(([offset, group]) => {
    const loosest = loosestOf(group);
    const { findings } = loosest.find(({ setting }) => setting.value === "off") ?? loosest[0];
    const text = `${loosest.map(({ setting }) => spell(setting)).join(" ")} -- ${reasonFor(findings)}`;
    return keepsLines ? inlineComment(offset, text) : layout.commentBefore(offset, text);
  });
}
