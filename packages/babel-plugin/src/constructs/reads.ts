/**
 * Reads and calls.
 *
 *     o[k]     ->  typeof k === "number" ? o[k] : guard(o, k)[key()]
 *     o[k](x)  ->  guard(o, k)[key()](x)
 *
 * A read lets numbers through at the site, where the engine knows their type and the test is free.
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
  replacing,
  sequence,
  store,
  string,
  unary,
} from "../emit/nodes";
import { guardMember, isRepeatable, reports } from "../emit/templates";
import { isGenerated } from "../names";
import { isMember, isNamed, unwrap, type Member } from "../syntax";
import { guardLink } from "./chains";

export function rewriteRead(cx: Context, member: Member): t.Expression {
  const site = memberSite(cx, member, "read");
  if (!site) return visitParts(cx, member);
  if (member.type === "OptionalMemberExpression")
    return guardLink(cx, site, visitParts(cx, member));

  const isPlain = isRepeatable(cx, member.object) && isRepeatable(cx, member.property);
  member.object = cx.visit(member.object);
  member.property = cx.temps.keeping("object", () => cx.visit(member.property));
  if (reports(cx) || isText(member.property)) return guardMember(cx, site, member);
  if (isPlain) return replacing(member, readPlain(cx, site, member));
  return cx.temps.canKeep
    ? replacing(member, readStored(cx, site, member))
    : guardMember(cx, site, member);
}

/** Rewrites what is called, which must stay a member expression to keep its `this`. */
export function rewriteCallee<Given extends t.Node>(cx: Context, callee: Given): Given {
  return throughWrappers(cx, callee, (member) => {
    const site = memberSite(cx, member, "call");
    visitParts(cx, member);
    if (!site) return;
    if (member.type === "OptionalMemberExpression") guardLink(cx, site, member);
    else guardMember(cx, site, member);
  });
}

/** `delete o[k]` only ever touches an own key. */
export function rewriteDeleted<Given extends t.Node>(cx: Context, operand: Given): Given {
  return throughWrappers(cx, operand, (member) => visitParts(cx, member));
}

/** Whether an earlier run wrote this as the two paths of a read. */
export function isGuardedRead({ alternate }: t.ConditionalExpression): boolean {
  return isMember(alternate) && isGenerated(alternate.object) && isGenerated(alternate.property);
}

export function visitParts<Given extends Member>(cx: Context, member: Given): Given {
  member.object = cx.visit(member.object);
  if (member.computed) member.property = cx.visit(member.property);
  return member;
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

/** `typeof k === "number" ? o[k] : guard(o, k)[key()]` */
function readPlain(cx: Context, site: Site, member: t.MemberExpression): t.Expression {
  const [object, key] = [unwrap(member.object), unwrap(member.property)];
  // In `for (k in o)`, V8 proves this test from the loop and reads `o[k]` by position.
  const inLoop = cx.loopPairs.some(
    ([subject, name]) => isNamed(object, subject) && isNamed(key, name),
  );
  const test = inLoop ? cx.helpers.call("owns", [again(object), again(key)]) : isNumber(again(key));
  const slow = guardMember(cx, site, at(member, index(again(object), again(key))));
  return conditional(test, member, slow);
}

/** `(o = object, typeof (k = key) === "number" ? o[k] : guard(o, k)[key()])` */
function readStored(cx: Context, site: Site, member: t.MemberExpression): t.Expression {
  const [object, key] = [cx.temps.nested("object"), cx.temps.scratch("name")];
  const access = (): t.MemberExpression =>
    at(member, index(at(member.object, identifier(object)), at(member.property, identifier(key))));
  const test = isNumber(store(key, member.property as t.Expression));
  const read = conditional(test, access(), guardMember(cx, site, access()));
  return sequence([...storeFlat(object, member.object), read]);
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

function isNumber(key: t.Expression): t.Expression {
  return equals(unary("typeof", key), string("number"));
}

/** A key that is certainly a string gains nothing from a test for numbers. */
function isText(wrapped: t.Node): boolean {
  let node = unwrap(wrapped);
  for (; node.type === "BinaryExpression" && node.operator === "+"; node = unwrap(node.left)) {
    if (unwrap(node.right).type === "StringLiteral") return true;
  }
  return node.type === "StringLiteral" || node.type === "TemplateLiteral";
}
