/** The pieces of emitted code that several constructs share. */
import type * as t from "@babel/types";
import type { Site } from "../analysis/sites";
import type { Context } from "../context";
import { unwrap, type Member } from "../syntax";
import {
  again,
  array,
  at,
  declaration,
  declarator,
  identifier,
  index,
  number,
  sequence,
  store,
  string,
  takesName,
} from "./nodes";

/** Each helper that guards a lookup, and the one that takes its place in report mode. */
const WATCHERS = {
  assignOwn: "watchAssignOwn",
  at: "watchAt",
  into: "watchAt",
  isIn: "watchIsIn",
  method: "watchMethod",
  on: "watchOn",
  ref: "watchRef",
  refIn: "watchRefIn",
};

export type Guard = keyof typeof WATCHERS;

export const reports = (cx: Context): boolean => cx.settings.mode === "report";

/** These have a helper for each policy, such as `atOwn`. The others take the policy as an argument. */
const HAVE_FORMS: readonly Guard[] = ["at", "into", "on"];
const IGNORE_POLICY: readonly Guard[] = ["assignOwn", "method"];
const SUFFIXES = { inherited: "", own: "Own", minimal: "Minimal", off: "" };

export function helperFor(cx: Context, { policy }: Site, guard: Guard): string {
  if (reports(cx)) return WATCHERS[guard];
  return HAVE_FORMS.includes(guard) ? guard + SUFFIXES[policy.lookups] : guard;
}

/** A variable or `this`: reading it twice in a row runs no code and gives the same value. */
export function isRepeatable(cx: Context, wrapped: t.Node): boolean {
  const node = unwrap(wrapped);
  const reference = cx.references.of.get(node);
  return (
    node.type === "ThisExpression" || (reference?.binding !== undefined && !reference.intercepted)
  );
}

/** Two uses of one value, between which none of the user's code runs: `x` and `x`, or `t = f()` and `t`. */
export function twice(
  cx: Context,
  value: t.Expression,
  role: string,
): [t.Expression, t.Expression] {
  if (isRepeatable(cx, value)) return [value, again(unwrap(value))];
  const temp = cx.temps.scratch(role);
  return [store(temp, value), at(value, identifier(temp))];
}

/** `["/src/a.js", 3, 7, "read", "inherited"]` */
export function describeSite(cx: Context, { line, column, construct, policy }: Site): t.Expression {
  const rule = construct === "loop" ? policy.loops : policy.lookups;
  return array([
    string(cx.filename),
    number(line),
    number(column),
    string(construct),
    string(rule),
  ]);
}

/** `operands`, and then the policy if the helper takes that, or in report mode the site. */
export function guardArguments(
  cx: Context,
  site: Site,
  guard: Guard,
  operands: t.Expression[],
): t.Expression[] {
  if (reports(cx)) return [...operands, describeSite(cx, site)];
  const takesPolicy = !HAVE_FORMS.includes(guard) && !IGNORE_POLICY.includes(guard);
  const { lookups } = site.policy;
  return takesPolicy && lookups !== "inherited" ? [...operands, string(lookups)] : operands;
}

/** `at(object, key)`, or in report mode `watchAt(object, key, site)` */
export function guardCall(
  cx: Context,
  site: Site,
  guard: Guard,
  operands: t.Expression[],
): t.Expression {
  return at(
    operands[0],
    cx.helpers.call(helperFor(cx, site, guard), guardArguments(cx, site, guard, operands)),
  );
}

/**
 * `o[k]` becomes `at(o, k)[k]`, or `ref(o, k).value` where there can be no temporary. `build` makes
 * the guard's call from its name and the key.
 */
export function guardMember(
  cx: Context,
  site: Site,
  member: Member,
  guard: Guard,
  build = (name: Guard, key: t.Expression): t.Expression =>
    guardCall(cx, site, name, [member.object, key]),
): void {
  let key = member.property as t.Expression;
  const isCoercedOnce = site.construct === "update" && !reports(cx);
  const needsTemp = isCoercedOnce || !isRepeatable(cx, key);
  // Babel's lowering of generators reads the last `key` of `at(o, key = await k)[key]` too early.
  if (needsTemp && (cx.isMemoised || (site.suspends && guard !== "into"))) {
    member.object = build("ref", key);
    member.property = identifier(guard === "on" ? "method" : "value");
    member.computed = false;
    return;
  }
  if (isCoercedOnce) key = at(key, cx.helpers.call("once", [key]));
  const [first, second] = twice(cx, key, "key");
  member.property = second;
  if (!needsTemp || !site.suspends) return void (member.object = build(guard, first));
  // (object = o, key = await k, into(object, key))[key]. A ref would lose the strictness of the write.
  const object = cx.temps.unique("object");
  const guarded = guardCall(cx, site, guard, [identifier(object), again(second)]);
  member.object = sequence([store(object, member.object), first, guarded]);
}

/** Rewrites a default or the test of a `case`. In a component it may become `pass[pass(value)]`. */
export function rewriteReordered(cx: Context, value: t.Expression): t.Expression {
  if (!cx.affected.has(value)) return value;
  const visit = (): t.Expression => cx.visit(value);
  const rewritten = cx.movesDefaults ? cx.temps.enclose(value, visit) : visit();
  if (!cx.inComponent || takesName(rewritten)) return rewritten;
  return at(value, index(cx.helpers.use("pass"), cx.helpers.call("pass", [rewritten])));
}

export function variableKind(cx: Context): "let" | "var" {
  return cx.inComponent && cx.references.hasNewSyntax ? "let" : "var";
}

/** `var a, b;`, or nothing for no names. */
export function declareTemps(cx: Context, names: readonly string[]): t.Statement[] {
  const declarators = names.map((name) => declarator(identifier(name)));
  return names.length > 0 ? [declaration(variableKind(cx), declarators)] : [];
}
