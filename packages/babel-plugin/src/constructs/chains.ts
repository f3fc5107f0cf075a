/**
 * Guards inside optional chains.
 *
 *     a?.[k]    ->  at(a, k)?.[k]
 *     a?.b[f()] ->  when(a, at)?.(a.b, key = f())[key]
 *
 * The second form moves the `?.` onto the guard, so the key is evaluated only if the chain gets
 * that far. What follows is still the same native chain, so `this` and `delete` work as before.
 */
import type * as t from "@babel/types";
import type { Site } from "../analysis/sites";
import type { Context } from "../context";
import {
  array,
  assign,
  at,
  boolean,
  identifier,
  index,
  nullLiteral,
  number,
  sequence,
  store,
} from "../emit/nodes";
import { guardArguments, guardMember, helperFor, twice, type Guard } from "../emit/templates";
import { isWhenCall } from "../names";
import { unwrap } from "../syntax";

type Link = t.OptionalMemberExpression | t.OptionalCallExpression;

/** Guards a lookup inside an optional chain. Returns false if the plain `at(o, k)[k]` will do. */
export function guardLink(
  cx: Context,
  site: Site,
  member: t.OptionalMemberExpression,
  helper: Guard,
): boolean {
  if (member.optional && canReadEarly(cx, member.property)) return false;
  guardMember(cx, site, member, helper, (name, key) => optionalGuard(cx, site, member, name, key));
  member.optional = false;
  return true;
}

/** `when(base, helper)?.(object, key)`, where `object` is that of `member` and `base` what its `?.` tests. */
export function optionalGuard(
  cx: Context,
  site: Site,
  member: t.OptionalMemberExpression,
  helper: Guard,
  key: t.Expression,
): t.OptionalCallExpression {
  const links = linksBackToOptional(member);
  const optional = links[links.length - 1];
  const [base, object] =
    optional.type === "OptionalCallExpression" && !isWhenCall(optional.callee)
      ? afterOptionalCall(cx, optional, member.object)
      : [takeBase(cx, optional), makePlain(links)];
  return at(member.object, {
    type: "OptionalCallExpression",
    callee: cx.helpers.call("when", [base, cx.helpers.use(helperFor(cx, site, helper))]),
    arguments: guardArguments(cx, site, helper, [object, key]),
    optional: true,
  });
}

/**
 * Whether this key may be read even when the chain stops at `?.`: that runs no code and cannot
 * throw.
 */
function canReadEarly(cx: Context, key: t.Node): boolean {
  const { binding, intercepted, assigned } = cx.references.of.get(unwrap(key)) ?? {};
  return !intercepted && (assigned || (binding?.kind === "param" && !cx.isDetached));
}

/** From `member` back to the nearest `?.`, both included. */
function linksBackToOptional(member: Link): Link[] {
  const links = [member];
  for (let link = member; !link.optional; links.push(link)) {
    const inner = link.type === "OptionalCallExpression" ? link.callee : link.object;
    link = unwrap(inner) as Link;
  }
  return links;
}

/** For `a?.b`, returns `a`, and turns the link into one that runs after `a` has been tested. */
function takeBase(cx: Context, optional: Link): t.Expression {
  if (optional.type === "OptionalCallExpression") {
    // An earlier link's `when(base, helper)?.(...)`.
    const [base, helper] = (optional.callee as t.CallExpression).arguments as t.Expression[];
    optional.callee = helper;
    return base;
  }
  const [first, second] = twice(cx, optional.object, "base");
  optional.object = second;
  return first;
}

/** Takes the links before `member` out of the chain, and returns them. */
function makePlain([member, ...between]: Link[]): t.Expression {
  for (const link of between) {
    const type = link.type === "OptionalCallExpression" ? "CallExpression" : "MemberExpression";
    Object.assign(link, { type, optional: undefined });
  }
  return (member as t.OptionalMemberExpression).object;
}

/**
 * `f?.(x).b` gives `(called = [null], base = f?.(x, ...(called[0] = true, [])).b, called[0])`
 * and `base`.
 *
 * Leaving the call where it is keeps its `this` without going through a replaceable `.call`. The
 * flag is in an array because React Compiler takes a variable that is set in a branch for an input.
 */
function afterOptionalCall(
  cx: Context,
  optional: t.OptionalCallExpression,
  object: t.Expression,
): [base: t.Expression, object: t.Expression] {
  const [base, called] = [cx.temps.unique("base"), cx.temps.unique("called")];
  const flag = (): t.MemberExpression => index(identifier(called), number(0));
  const argument = sequence([assign(flag(), boolean(true)), array([])]);
  optional.arguments.push({ type: "SpreadElement", argument });
  const test = sequence([store(called, array([nullLiteral()])), store(base, object), flag()]);
  return [test, identifier(base)];
}
