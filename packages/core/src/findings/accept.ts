/**
 * The comment that accepts a finding. The twins do not read it, so the site keeps its guard.
 *
 *     // ownkey-accept pollution: the path comes from our own schema
 */
import type * as t from "@babel/types";
import { LINE_BREAK, type Position } from "../../../common/src";
import type { AuditRule } from "../audit/finding";
import { loadTypes } from "../compile/syntax";
import { AUDIT_RULES } from "./rules";

/** A comment that does not do what its author believes. */
export interface CommentProblem extends Position {
  end: Position;
  message: string;
}

export interface Acceptance extends Position {
  rules: AuditRule[];
  reason: string;
  /** The offsets of the code that it covers. */
  range: [start: number, end: number];
}

/** With a colon straight after its name it is the twins' to refuse. */
const ACCEPT = /^[\s*]*ownkey-accept(?![\w-]|\s*:)(.*?)(?:(?::|\s--\s)(.*))?$/s;
const FORM = 'Write it as "ownkey-accept pollution: a reason".';
const MISPLACED =
  "an ownkey-accept comment must come before the code that it accepts, or end its line.";

export function problemAt({ loc }: t.Comment, message: string): CommentProblem {
  const [start, end] = [loc?.start, loc?.end].map((at) => ({
    line: at?.line ?? 1,
    column: (at?.column ?? 0) + 1,
  }));
  return { ...start, end, message };
}

export function acceptancesIn(
  text: string,
  ast: t.File,
): { acceptances: Acceptance[]; problems: CommentProblem[] } {
  const [acceptances, problems]: [Acceptance[], CommentProblem[]] = [[], []];
  const comments = ast.comments?.filter(({ value }) => ACCEPT.test(value)) ?? [];
  const followers = comments.length > 0 ? followersIn(ast) : undefined;
  for (const comment of comments) {
    const parsed = parse(comment.value);
    const range = lineEndedBy(comment, text) ?? followers?.get(comment.start);
    const problem = problemAt(comment, typeof parsed === "string" ? parsed : MISPLACED);
    if (typeof parsed === "string" || !range) problems.push(problem);
    else acceptances.push({ ...parsed, range, line: problem.line, column: problem.column });
  }
  return { acceptances, problems };
}

/** Or what is wrong with it. */
function parse(comment: string): Pick<Acceptance, "rules" | "reason"> | string {
  const [, list = "", rest = ""] = ACCEPT.exec(comment) ?? [];
  const rules = list.split(/[\s,*]+/).filter(Boolean) as AuditRule[];
  const reason = rest
    .split(LINE_BREAK)
    .map((line) => line.replace(/^[\s*]+/, "").trimEnd())
    .join(" ")
    .trim();
  const unknown = rules.find((rule) => !AUDIT_RULES.includes(rule));
  if (unknown) return `unknown rule "${unknown}". Valid rules: ${AUDIT_RULES.join(", ")}. ${FORM}`;
  if (rules.length === 0) return `an ownkey-accept comment must name a rule. ${FORM}`;
  return reason ? { rules, reason } : `an ownkey-accept comment must give a reason. ${FORM}`;
}

/** The code before the comment on its line, if there is some, and none after it. */
function lineEndedBy(
  { start = 0, end = 0, loc }: t.Comment,
  text: string,
): Acceptance["range"] | undefined {
  const lineStart = start - (loc?.start.column ?? 0);
  const rest = /[ \t]*(?:[\r\n]|$)/y;
  rest.lastIndex = end;
  const followsCode = /\S/.test(text.slice(lineStart, start).replace(/<script\b[^>]*>/i, ""));
  return followsCode && rest.test(text) ? [lineStart, start] : undefined;
}

/** By the offset of a comment, the range of the outermost node that follows it. */
function followersIn(ast: t.File): Map<number | undefined, Acceptance["range"]> {
  const ranges = new Map<number | undefined, Acceptance["range"]>();
  function add(comments: t.Comment[] | null | undefined, { start, end }: t.Node): void {
    for (const comment of comments ?? [])
      if (!ranges.has(comment.start)) ranges.set(comment.start, [start ?? 0, end ?? 0]);
  }
  loadTypes().traverseFast(ast.program, (node) => {
    add(node.leadingComments, node);
    // In JSX a comment is a child of its own.
    const children = "children" in node ? node.children.filter((it) => it.type !== "JSXText") : [];
    for (const [index, child] of children.slice(0, -1).entries())
      if (child.type === "JSXExpressionContainer")
        add(child.expression.innerComments, children[index + 1]);
  });
  return ranges;
}
