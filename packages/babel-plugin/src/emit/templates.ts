/** The pieces of emitted code that several constructs share. */
import type * as t from "@babel/types";
import type { Site } from "../analysis/sites";
import { within, type Context } from "../context";
import { unwrap, type Member } from "../syntax";
import {
  again,
  array,
  arrow,
  call,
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
  atTurn: "watchAt",
  into: "watchAt",
  isIn: "watchIsIn",
  method: "watchMethod",
  on: "watchOn",
  ref: "watchRef",
  refIn: "watchRefIn",
  refInto: "watchRefInto",
};

export type Guard = keyof typeof WATCHERS;

export const reports = (cx: Context): boolean => cx.settings.mode === "report";

/** These have a helper for each policy, such as `atOwn`. The others take the policy as an argument. */
const HAVE_FORMS: readonly Guard[] = ["at", "into", "on"];
const IGNORE_POLICY: readonly Guard[] = ["assignOwn", "method"];
const SUFFIXES = { inherited: "", own: "Own", minimal: "Minimal", off: "" };

/** What takes their place in a function that carries its helpers. */
const PORTABLE: Partial<Record<Guard, string>> = {
  at: "near",
  into: "near",
  isIn: "nearIn",
  on: "near",
};

export function helperFor(cx: Context, { policy }: Site, guard: Guard): string {
  if (reports(cx)) return WATCHERS[guard];
  if (cx.helpers.areCarried) return PORTABLE[guard] ?? guard;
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

/** Two uses of one value: `x` and `x`, or `t = f()` and `t`. */
export function twice(
  cx: Context,
  value: t.Expression,
  role: string,
): [t.Expression, t.Expression] {
  if (isRepeatable(cx, value)) return [value, again(unwrap(value))];
  const temp = cx.temps.unique(role);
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
  const { lookups } = site.policy;
  if (cx.helpers.areCarried && guard === "on")
    return [...operands, string(lookups), string("call")];
  const hasForms = HAVE_FORMS.includes(guard) && !cx.helpers.areCarried;
  const takesPolicy = !hasForms && !IGNORE_POLICY.includes(guard);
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
 * `o[k]` becomes `at(o, k)[k]`, or `ref(o, k).value` where there can be no temporary. In an optional
 * chain, `link` makes the guard's call from its name and the key.
 */
export function guardMember(
  cx: Context,
  site: Site,
  member: Member,
  guard: Guard,
  link?: (name: Guard, key: t.Expression) => t.Expression,
): void {
  const build = link ?? ((name, given) => guardCall(cx, site, name, [member.object, given]));
  let key = member.property as t.Expression;
  const isCoercedOnce = site.construct === "update" && !reports(cx);
  const needsTemp = isCoercedOnce || !isRepeatable(cx, key);
  // React Compiler miscompiles `at(o, key = p.k)[key]`. A link of a chain cannot take the list below.
  if (needsTemp && (site.suspends ? link : cx.isDetached || cx.inComponent)) {
    member.object = build(guard === "into" ? "refInto" : "ref", key);
    member.property = identifier(guard === "on" ? "method" : "value");
    member.computed = false;
    return;
  }
  const once = cx.helpers.areCarried ? "nearOnce" : "once";
  if (isCoercedOnce) key = at(key, cx.helpers.call(once, [key]));
  const [first, second] = twice(cx, key, "key");
  member.property = second;
  if (needsTemp && site.suspends) {
    // (object = o, key = await k, at(object, key))[key]
    // Babel's lowering of generators reads the last `key` of `at(o, key = await k)[key]` too early.
    const object = cx.temps.unique("object");
    const guarded = guardCall(cx, site, guard, [identifier(object), again(second)]);
    member.object = sequence([store(object, member.object), first, guarded]);
    return;
  }
  member.object = build(!needsTemp && readsTurn(cx, site) ? "atTurn" : guard, first);
}

/** `o[k]` inside `for (k in o)`. Names are enough, since `atTurn` is only quicker there. */
function readsTurn(cx: Context, { construct, object, key, policy }: Site): boolean {
  if (construct !== "read" || policy.lookups === "own" || cx.helpers.areCarried) return false;
  const areNames = object?.type === "Identifier" && key?.type === "Identifier";
  return areNames && cx.turns.includes(`${object.name} ${key.name}`);
}

/**
 * Rewrites a value so that it uses no variable of the code around it: `((temps) => value)()`, or
 * just the value if it needs no temporary. A function or class stays bare, to get its name.
 */
export function rewriteDetached(cx: Context, value: t.Expression): t.Expression {
  let built = value;
  const visit = (): t.Expression => within(cx, { isDetached: true }, () => cx.visit(value));
  if (takesName(value)) return visit();
  const names = cx.temps.collect(() => (built = visit()));
  return names.length > 0 ? call(arrow(value, names.map(identifier), built), []) : built;
}

/** Rewrites a part of a pattern, which may be a parameter. */
export function rewriteInPlace(cx: Context, value: t.Expression): t.Expression {
  return cx.isDetached ? rewriteDetached(cx, value) : cx.visit(value);
}

/** Rewrites a default or the test of a `case`. In a component it may become `pass[pass(value)]`. */
export function rewriteReordered(cx: Context, value: t.Expression): t.Expression {
  if (!cx.affected.has(value)) return value;
  const rewritten = rewriteInPlace(cx, value);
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
