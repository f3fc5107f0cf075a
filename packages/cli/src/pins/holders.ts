/** Chooses the code that a site's comment goes before. */
import * as t from "@babel/types";
import type { Layout } from "./layout";

export interface Range {
  start: number;
  end: number;
}

export function rangeOf({ start, end }: t.Node | t.Comment): Range {
  return { start: start ?? 0, end: end ?? 0 };
}

/**
 * The site's innermost holder, unless that starts in the middle of a line and a holder around it
 * starts that line and is no wider in effect. Then no line has to be broken:
 *
 *     // ownkey: loops=inherited
 *     outer: for (const key in options) {
 */
export function chooseHolder(
  innermost: Range,
  programs: readonly t.Node[],
  layout: Layout,
  isAsNarrow: (wider: Range) => boolean,
): Range {
  if (layout.startsLine(innermost.start)) return innermost;
  const line = layout.lineOf(innermost.start);
  const wider = programs
    .flatMap((program) => holdersAround(innermost, program))
    .findLast(({ start }) => layout.lineOf(start) === line && layout.startsLine(start));
  const fits = wider && !layout.hasOverride(wider.start, innermost.start) && isAsNarrow(wider);
  return fits ? wider : innermost;
}

/** The outermost first. */
function holdersAround(inner: Range, root: t.Node): Range[] {
  const contains = (node: t.Node | null | undefined): node is t.Node =>
    !!node && rangeOf(node).start <= inner.start && inner.end <= rangeOf(node).end;
  const holders: Range[] = [];
  for (let parent = root; ;) {
    const fields = parent as unknown as Record<string, t.Node | t.Node[] | null | undefined>;
    const child = t.VISITOR_KEYS[parent.type].flatMap((key) => fields[key]).find(contains);
    if (!child) return holders;
    if (isHolder(child, parent)) holders.push(rangeOf(child));
    parent = child;
  }
}

function isHolder(node: t.Node, parent: t.Node): boolean {
  if (t.isClassBody(parent) || t.isObjectMember(node)) return true;
  // Babel calls these statements, but an ownkey comment before one is refused: a block, or the
  // head of a loop or export.
  const isPart =
    t.isBlockStatement(node) ||
    t.isExportDeclaration(parent) ||
    (t.isFor(parent) && parent.body !== node);
  return t.isStatement(node) && !isPart;
}
