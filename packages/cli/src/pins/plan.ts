/** Plans the comments for one file, and proves that they do what they should. */
import {
  commentsIn,
  type InspectedSite as Site,
  lastAtOrBefore,
  lineStarts,
  loadBabelTwin,
  type Position,
  positionAfter,
} from "../../../core/src";
import { applyEdits, type Change, type Edit, editText } from "../edit/edits";
import { groupBy } from "../group";
import { fileWith, type Range, rangeOf, type SourceFile } from "./files";
import { isLooser, loosestOf, optionFor, type Setting, spell } from "../setting";
import { inlineComment, Layout } from "./layout";
import { type Need, reasonFor } from "./needs";

export interface PinPlan {
  /** If the file needs any comments. */
  change?: Change;
  /** With their positions in the changed file. */
  pinned: Need[];
  comments: number;
  /** How many pins go into ownkey-pins.json. */
  stored: number;
  alreadyPinned: number;
  /** Sites with no finding that a new comment loosens too, because they lie inside its holder. */
  bystanders: Site[];
  /** Where a position of the file is once it is changed. */
  moved(position: Position): Position;
}

export const NO_PINS: PinPlan = {
  pinned: [],
  comments: 0,
  stored: 0,
  alreadyPinned: 0,
  bystanders: [],
  moved: (position) => position,
};

/** With `keepsLines`, the comments go inside their lines, so that a source map stays nearly true. */
export function planPins(file: SourceFile, needs: readonly Need[], keepsLines = false): PinPlan {
  const { filename, source, sites } = file;
  const unmet = needs.filter(({ site, setting }) => !allows(site, setting));
  const bySite = groupBy(unmet, ({ site }) => site);
  const alreadyPinned = groupBy(needs, ({ site }) => site).size - bySite.size;
  if (unmet.length === 0) return { ...NO_PINS, alreadyPinned };

  const edits = placeComments(file, bySite, keepsLines);
  const change = { filename, before: source, after: applyEdits(source, edits) };
  const after = fileWith(change.after, file).sites;
  const pinned = sites.flatMap((site, i) =>
    loosestOf(bySite.get(site) ?? []).map((need) => ({ ...need, site: after[i] })),
  );
  if (after.length !== sites.length || !pinned.every((need) => allows(need.site, need.setting))) {
    throw new Error("found no safe place for the comments. Add them by hand.");
  }
  const bystanders = after.filter(({ policy, construct }, i) => {
    const [was, option] = [sites[i], optionFor(construct)];
    return !bySite.has(was) && was.status === "guarded" && policy[option] !== was.policy[option];
  });

  const starts = lineStarts(source.text);
  function moved({ line, column }: Position): Position {
    const offset = starts[line - 1] + column - 1;
    const before = edits.filter(({ start }) => start <= offset);
    return positionAfter(editText(source.text.slice(0, offset), before));
  }
  return { change, pinned, comments: edits.length, stored: 0, alreadyPinned, bystanders, moved };
}

function allows({ policy }: Site, { option, value }: Setting): boolean {
  return !isLooser(value, policy[option]);
}

function placeComments(file: SourceFile, bySite: Map<Site, Need[]>, keepsLines: boolean): Edit[] {
  const { sites, source, scripts } = file;
  const layout = new Layout(source.text, commentsIn(scripts.map(({ ast }) => ast)));
  const offsets = sites.map(({ offset }) => offset);
  const sitesIn = ({ start, end }: Range): Site[] =>
    sites.slice(lastAtOrBefore(offsets, start - 1) + 1, lastAtOrBefore(offsets, end - 1) + 1);

  /**
   * That of the site's innermost holder, unless this starts in the middle of a line, and a holder
   * around it starts that line and is no wider in effect. Then no line has to be broken:
   *
   *     // ownkey: loops=inherited
   *     outer: for (const key in options) {
   */
  function startOf({ site, setting }: Need): number {
    const inner = rangeOf(site.holder);
    if (keepsLines || layout.startsLine(inner.start)) return inner.start;
    const line = layout.lineOf(inner.start);
    const wider = loadBabelTwin()
      .holdersAround(site.path)
      .map(rangeOf)
      .find(({ start }) => layout.lineOf(start) === line && layout.startsLine(start));
    if (!wider || layout.hasOverride(wider.start, inner.start)) return inner.start;

    const isUnharmed = (other: Site): boolean =>
      other.status === "proven" ||
      optionFor(other.construct) !== optionFor(site.construct) ||
      allows(other, setting) ||
      (bySite.get(other) ?? []).some((need) => spell(need.setting) === spell(setting));
    const around = [
      { start: wider.start, end: inner.start },
      { start: inner.end, end: wider.end },
    ];
    return around.flatMap(sitesIn).every(isUnharmed) ? wider.start : inner.start;
  }

  return [...groupBy([...bySite.values()].flat(), startOf)].map(([offset, group]) => {
    const loosest = loosestOf(group);
    const { findings } = loosest.find(({ setting }) => setting.value === "off") ?? loosest[0];
    const text = `${loosest.map(({ setting }) => spell(setting)).join(" ")} -- ${reasonFor(findings)}`;
    return keepsLines ? inlineComment(offset, text) : layout.commentBefore(offset, text);
  });
}
