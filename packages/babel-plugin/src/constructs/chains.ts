/**
 * Lookups in optional chains.
 *
 *     a?.b[k].c  ->  ((t = a) === null || t === void 0 ? void 0 : required(guard(t.b, k)))?.[key()].c
 *
 * The part before the lookup moves into the parentheses, so the key is evaluated only if the chain
 * gets that far. What follows is still a native chain, so `this` and `delete` work as before.
 */
import type { types as t } from "@babel/core";
import type { Site } from "../analysis/sites";
import type { Context } from "../context";
import {
  again,
  array,
  boolean,
  conditional,
  equals,
  identifier,
  nullLiteral,
  or,
  sequence,
  store,
  voidZero,
} from "../emit/nodes";
import { guardCall, isRepeatable, readFrom } from "../emit/templates";
import { unwrap } from "../syntax";

type Link = t.OptionalMemberExpression | t.OptionalCallExpression;

/** Guards `member`, whose parts have been rewritten. */
export function guardLink(
  cx: Context,
  site: Site,
  member: t.OptionalMemberExpression,
): t.OptionalMemberExpression {
  const links = linksBackToOptional(member);
  const optional = links[links.length - 1];
  const guard = (object: t.Expression): t.Expression => {
    const guarded = guardCall(cx, site, object, member.property);
    return optional === member ? guarded : cx.helpers.call("required", [guarded]);
  };
  const source =
    optional.type === "OptionalCallExpression"
      ? cx.temps.isolate(() => afterOptionalCall(cx, optional, member.object, guard))
      : afterOptionalMember(cx, optional, links, guard);
  member.optional = true;
  return readFrom(cx, member, source);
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

/** `(t = base) === null || t === void 0 ? void 0 : guard(t.rest)` */
function afterOptionalMember(
  cx: Context,
  optional: t.OptionalMemberExpression,
  [member, ...between]: Link[],
  guard: (object: t.Expression) => t.Expression,
): t.Expression {
  const base = optional.object;
  const temp = isRepeatable(cx, base) ? undefined : cx.temps.scratch("base");
  const repeat = (): t.Expression => (temp ? identifier(temp) : again(unwrap(base)));
  const missing = or(
    equals(temp ? store(temp, base) : base, nullLiteral()),
    equals(repeat(), voidZero()),
  );
  optional.object = repeat();
  for (const link of between) {
    const type = link.type === "OptionalCallExpression" ? "CallExpression" : "MemberExpression";
    Object.assign(link, { type, optional: undefined });
  }
  return conditional(missing, voidZero(), guard((member as t.OptionalMemberExpression).object));
}

/**
 * `(called = false, t = f?.(x, ...(called = true, [])).rest, called ? guard(t) : void 0)`
 *
 * Leaving the call where it is keeps its `this` without going through a replaceable `.call`.
 */
function afterOptionalCall(
  cx: Context,
  optional: t.OptionalCallExpression,
  object: t.Expression,
  guard: (object: t.Expression) => t.Expression,
): t.Expression {
  const [called, base] = [cx.temps.unique("called"), cx.temps.scratch("base")];
  const argument = sequence([store(called, boolean(true)), array([])]);
  optional.arguments.push({ type: "SpreadElement", argument });
  return sequence([
    store(called, boolean(false)),
    store(base, object),
    conditional(identifier(called), guard(identifier(base)), voidZero()),
  ]);
}
