/** Which sites need a guard. Nothing here knows what a guard looks like. */
import type { types as t } from "@babel/core";
import type { Context } from "../context";
import { positionOf, type Position } from "../errors";
import { isGenerated } from "../names";
import type { Policy } from "../options";
import { isMember, isNamed, propertyName, unwrap, type Member } from "../syntax";

export type Construct = "loop" | "read" | "call" | "in" | "destructure" | "write" | "update";

/** A `for...in` loop, or a lookup with a dynamic key. */
export interface Site extends Position {
  construct: Construct;
  status: "guarded" | "proven" | "opted-out";
  policy: Policy;
  /** A comment changed the part of the policy that this construct follows. */
  overridden: boolean;
  /** The innermost statement, class member or object property around it. */
  holder: t.Node;
}

const LITERALS = new Set([
  "StringLiteral",
  "NumericLiteral",
  "BigIntLiteral",
  "BooleanLiteral",
  "NullLiteral",
  "RegExpLiteral",
]);

/** The site of `member`, if it needs a guard. */
export function memberSite(cx: Context, member: Member, construct: Construct): Site | undefined {
  const isCandidate = member.computed && member.object.type !== "Super";
  return isCandidate ? keySite(cx, member.property, construct) : undefined;
}

/** The site of a lookup by `wrapped`, if it needs a guard. */
export function keySite(cx: Context, wrapped: t.Node, construct: Construct): Site | undefined {
  const key = unwrap(wrapped);
  if (!isDynamic(key) || isGenerated(key)) return undefined;
  const { lookups } = cx.policy;
  const status = cx.proofs.isSafe(key) ? "proven" : lookups === "off" ? "opted-out" : "guarded";
  return announce(cx, key, construct, status, lookups !== cx.settings.lookups);
}

/** The site of `loop`, if it needs a guard. */
export function loopSite(cx: Context, loop: t.ForInStatement): Site | undefined {
  const subject = unwrap(loop.right);
  const start = subject.type === "SequenceExpression" ? subject.expressions[0] : subject;
  if (isGenerated(loop.left) || isGenerated(start)) return undefined;
  const { loops, order } = cx.policy;
  const overridden = loops !== cx.settings.loops || order !== cx.settings.order;
  return announce(cx, loop, "loop", loops === "off" ? "opted-out" : "guarded", overridden);
}

/** The name of the variable that a loop's keys go to, if it is a plain one. */
function loopVariable({ left }: t.ForInStatement): string | undefined {
  const head = left.type === "VariableDeclaration" ? left.declarations[0].id : unwrap(left);
  return head.type === "Identifier" ? head.name : undefined;
}

/** Whether a loop already skips inherited keys with `hasOwnProperty` or `hasOwn`. */
export function filtersItself(loop: t.ForInStatement): boolean {
  const statements = loop.body.type === "BlockStatement" ? loop.body.body : [loop.body];
  const [first] = statements;
  if (first?.type !== "IfStatement" || first.alternate) return false;
  const { consequent } = first;
  const [action] = consequent.type === "BlockStatement" ? consequent.body : [consequent];
  const skips = action?.type === "ContinueStatement" && !action.label;

  // `if (own && ...) { all of the body }`, or `if (!own || ...) continue`
  let test = unwrap(first.test);
  while (test.type === "LogicalExpression" && test.operator === (skips ? "||" : "&&")) {
    test = unwrap(test.left);
  }
  if (!skips) return statements.length === 1 && isOwnTest(test, loop);
  return test.type === "UnaryExpression" && test.operator === "!" && isOwnTest(test.argument, loop);
}

function isOwnTest(wrapped: t.Node, loop: t.ForInStatement): boolean {
  const test = unwrap(wrapped);
  let subject: t.Node = unwrap(loop.right);
  if (subject.type === "CallExpression" && isNamed(unwrap(subject.callee), "Object"))
    subject = unwrap(subject.arguments[0] ?? subject);
  if (test.type !== "CallExpression" || subject.type !== "Identifier") return false;
  let callee: t.Node = unwrap(test.callee);
  let args: t.Node[] = test.arguments;
  if (isMember(callee) && propertyName(callee) === "call") callee = unwrap(callee.object);
  else if (isMember(callee) && args.length === 1) args = [callee.object, ...args];
  const method = callee.type === "Identifier" ? callee.name : propertyName(callee);
  return (
    (method === "hasOwnProperty" || method === "hasOwn") &&
    args.length === 2 &&
    isNamed(unwrap(args[0]), subject.name) &&
    isNamed(unwrap(args[1]), loopVariable(loop) ?? "")
  );
}

function isDynamic(key: t.Node): boolean {
  if (key.type === "TemplateLiteral") return key.expressions.length > 0;
  return key.type !== "PrivateName" && !LITERALS.has(key.type);
}

function announce(
  cx: Context,
  node: t.Node,
  construct: Construct,
  status: Site["status"],
  overridden: boolean,
): Site | undefined {
  const { policy, holder } = cx;
  const site: Site = { ...positionOf(cx, node), construct, status, policy, overridden, holder };
  cx.onSite?.(site);
  cx.changed ||= status === "guarded";
  return status === "guarded" ? site : undefined;
}
