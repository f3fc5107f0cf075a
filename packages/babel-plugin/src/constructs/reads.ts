/**
 * Reads and calls.
 *
 *     o[k]     ->  typeof k === "number" || owns(o, k) ? o[k] : guard(o, k)[key()]
 *     o[k](x)  ->  guard(o, k)[key()](x)
 *
 * A read lets numbers and own keys through at the site, where the engine can often prove the test:
 * from the key's type, or from a `for...in` over the same object.
 */
import type { types as t } from "@babel/core";
import { memberSite, type Site } from "../analysis/sites";
import type { Context } from "../context";
import {
  again,
  at,
  conditional,
  equals,
  identifier,
  index,
  or,
  replacing,
  sequence,
  store,
  string,
  unary,
} from "../emit/nodes";
import { guardMember, isRepeatable, reports } from "../emit/templates";
import { deeper } from "../limits";
import { isGenerated } from "../names";
import { isMember, unwrap, type Member } from "../syntax";
import { guardLink } from "./chains";

export function rewriteRead(cx: Context, member: Member): t.Expression {
  const site = memberSite(cx, member, "read");
  const isPlain = site && isRepeatable(cx, member.object) && isRepeatable(cx, member.property);
  if (!site || member.type === "OptionalMemberExpression" || !testsAtSite(cx, member, isPlain)) {
    return guardInPlace(cx, site, member);
  }
  // The object's own steps join this read's list, and so get no deeper.
  member.object = cx.visit(member.object);
  member.property = deeper(cx, site, () =>
    cx.temps.keeping("object", () => cx.visit(member.property)),
  );
  return replacing(member, (isPlain ? readPlain : readStored)(cx, site, member));
}

/** Rewrites what is called, which must stay a member expression to keep its `this`. */
export function rewriteCallee<Given extends t.Node>(cx: Context, callee: Given): Given {
  return throughWrappers(cx, callee, (member) =>
    guardInPlace(cx, memberSite(cx, member, "call"), member),
  );
}

/** `delete o[k]` only ever touches an own key. */
export function rewriteDeleted<Given extends t.Node>(cx: Context, operand: Given): Given {
  return throughWrappers(cx, operand, (member) => visitParts(cx, member));
}

/** Whether an earlier run wrote this as the two paths of a read. */
export function isGuardedRead({ alternate }: t.ConditionalExpression): boolean {
  return isMember(alternate) && isGenerated(alternate.object) && isGenerated(alternate.property);
}

/** Rewrites the object and the key, which end up inside the guard of `site` if there is one. */
export function visitParts(cx: Context, member: Member, site?: Site): void {
  if (site) return deeper(cx, site, () => visitParts(cx, member));
  member.object = cx.visit(member.object);
  if (member.computed) member.property = cx.visit(member.property);
}

/** Runs `change` if `node` is a member expression inside any wrappers, and visits it otherwise. */
export function throughWrappers<Given extends t.Node>(
  cx: Context,
  node: Given,
  change: (member: Member) => void,
): Given {
  const inner = unwrap(node);
  if (!isMember(inner)) return cx.visit(node);
  change(inner);
  return node;
}

function guardInPlace(cx: Context, site: Site | undefined, member: Member): Member {
  visitParts(cx, member, site);
  if (!site) return member;
  return member.type === "OptionalMemberExpression"
    ? guardLink(cx, site, member)
    : guardMember(cx, site, member);
}

function testsAtSite(cx: Context, member: Member, isPlain = false): boolean {
  return !reports(cx) && !isText(member.property) && (isPlain || cx.temps.canKeep);
}

function readPlain(cx: Context, site: Site, member: t.MemberExpression): t.Expression {
  return twoPaths(cx, site, member, again(unwrap(member.property)));
}

/** `(o = object, typeof (k = key) === "number" || ...)` */
function readStored(cx: Context, site: Site, member: t.MemberExpression): t.Expression {
  const [object, key] = [cx.temps.nested("object"), cx.temps.scratch("name")];
  const access = at(
    member,
    index(at(member.object, identifier(object)), at(member.property, identifier(key))),
  );
  const read = twoPaths(cx, site, access, store(key, member.property as t.Expression));
  return sequence([...storeFlat(object, member.object), read]);
}

/** `typeof first === "number" || owns(o, k) ? o[k] : guard(o, k)[key()]` */
function twoPaths(
  cx: Context,
  site: Site,
  member: t.MemberExpression,
  first: t.Expression,
): t.Expression {
  const parts = (): [t.Expression, t.Expression] => [
    again(unwrap(member.object)),
    again(unwrap(member.property)),
  ];
  const isNumber = equals(unary("typeof", first), string("number"));
  const slow = guardMember(cx, site, at(member, index(...parts())));
  return conditional(or(isNumber, cx.helpers.call("owns", parts())), member, slow);
}

/** Keeps `a[b][c]...` one flat list, so that no later pass recurses deeper than it would have. */
function storeFlat(name: string, value: t.Expression): t.Expression[] {
  if (value.type !== "SequenceExpression" || !isGenerated(value.expressions[0])) {
    return [store(name, value)];
  }
  const steps = value.expressions;
  steps.push(store(name, steps.pop() as t.Expression));
  return steps;
}

/** A key that is certainly a string gains nothing from a test for numbers. */
function isText(wrapped: t.Node): boolean {
  let node = unwrap(wrapped);
  for (; node.type === "BinaryExpression" && node.operator === "+"; node = unwrap(node.left)) {
    if (unwrap(node.right).type === "StringLiteral") return true;
  }
  return node.type === "StringLiteral" || node.type === "TemplateLiteral";
}
