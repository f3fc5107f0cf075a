/** Adds statements to a body without parting comments from what they describe. */
import type * as t from "@babel/types";
import { overrideKind } from "../comments";
import type { Additions } from "./helpers";

type Body = t.Program | t.BlockStatement | t.StaticBlock | t.TSModuleBlock;

/** Comments that only work, or only make sense, at the top of a file. */
const FILE_LEVEL =
  /^!|^\/\s*<|ownkey-file|@(flow|noflow|jsx|license|preserve|file|ts-nocheck|ts-check|preval|codegen|jest-|vitest-)/;

export function addToBody(node: Body, { before, after }: Additions): void {
  const [first] = node.body;
  if (before.length > 0 && first?.leadingComments) {
    // Babel also hangs these on the directive above, and would print them there.
    const last = "directives" in node ? node.directives.at(-1) : undefined;
    if (last) last.trailingComments = null;
    const count = node.type === "Program" ? headerLength(first) : 0;
    before[0].leadingComments = first.leadingComments.slice(0, count);
    first.leadingComments = first.leadingComments.slice(count);
  }
  if (before.length + after.length > 0) node.body = [...before, ...node.body, ...after];
}

/** How many of the comments before the first statement are about the file. */
function headerLength(first: t.Statement): number {
  const comments = first.leadingComments ?? [];
  // If we added the first statement, all the comments before it are the file's.
  if (!first.loc) return comments.length;
  let length = 0;
  for (const [index, comment] of comments.entries()) {
    if (overrideKind(comment.value) === "node") break;
    const nextLine = (comments[index + 1] ?? first).loc?.start.line ?? 0;
    const standsApart = nextLine > (comment.loc?.end.line ?? 0) + 1;
    if (standsApart || FILE_LEVEL.test(comment.value)) length = index + 1;
  }
  return length;
}
