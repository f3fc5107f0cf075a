/**
 * Reads, and what is called.
 *
 *     o[k]     ->  at(o, k)[k]
 *     o[a.b]   ->  at(o, key = a.b)[key]
 *     o[k](x)  ->  (_$o = on(o, k))[k](x)
 *
 * The result is still a member expression, with no branch in it and no state outside the function.
 * So other compilers can assign to it or memoise it, and coverage tools count nothing new.
 *
 * The alias `_$o` is never read. V8 quotes it in an error: `_$o[k] is not a function`. React Compiler
 * gives up on a variable that is never read, so a component has none.
 */
import type * as t from "@babel/types";
import type { Site } from "../analysis/sites";
import type { Context } from "../context";
import { at, identifier, replacing, sequence, store } from "../emit/nodes";
import { guardMember } from "../emit/templates";
import { deeper } from "../limits";
import { isGenerated } from "../names";
import { isCall, isMember, propertyName, unwrap, type Member } from "../syntax";
import { guardLink } from "./chains";

/** From this many links on, `a[b][c]...` becomes a list. Hosts recurse over nested calls. */
const LONG_CHAIN = 32;

export function rewriteRead(cx: Context, member: Member): t.Expression {
  const site = cx.sites.get(member);
  if (site && member.type === "MemberExpression" && isLongChain(member))
    return readInSteps(cx, site, member);
  return guardInPlace(cx, site, member, "at");
}

/** Rewrites what is called, which must stay a member expression to keep its `this`. */
export function rewriteCallee<Given extends t.Node>(
  cx: Context,
  callee: Given,
  helper: "on" | "at",
): Given {
  return throughWrappers(cx, callee, (member) => {
    const site = cx.sites.get(member);
    if (site || member.computed)
      return guardInPlace(cx, site, member, helper, nameOf(member.object));
    // In `groups[k].push(x)`, an error quotes the lookup too.
    const inner = unwrap(member.object);
    if (!isMember(inner) || !inner.computed || isLongChain(inner)) return visitParts(cx, member);
    guardInPlace(cx, cx.sites.get(inner), inner, "at", nameOf(inner.object));
  });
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
  if (!isMember(inner) || !cx.affected.has(node)) return cx.visit(node);
  change(inner);
  return node;
}

function guardInPlace(
  cx: Context,
  site: Site | undefined,
  member: Member,
  helper: "on" | "at",
  name?: string,
): Member {
  visitParts(cx, member, site);
  if (!site) return member;
  if (member.type === "OptionalMemberExpression" && guardLink(cx, site, member, helper))
    return member;
  guardMember(cx, site, member, helper);
  if (name !== undefined && !cx.isDetached && !cx.inComponent) {
    member.object = at(member.object, store(cx.temps.alias(name), member.object));
  }
  return member;
}

/** `(link = at(a, b)[b], link = at(link, c)[c], at(link, d)[d])` */
function readInSteps(cx: Context, site: Site, member: t.MemberExpression): t.Expression {
  const object = cx.visit(member.object);
  const list = unwrap(object);
  member.property = deeper(cx, site, () => cx.visit(member.property));
  const isList = list.type === "SequenceExpression" && isGenerated(list.expressions[0]);
  const steps = isList ? list.expressions : [object];
  const link = cx.temps.unique("link");
  steps.push(store(link, steps.pop() as t.Expression));
  member.object = identifier(link);
  guardMember(cx, site, member, "at");
  steps.push(member);
  return replacing(member, sequence(steps));
}

function isLongChain(member: Member): boolean {
  let node: t.Node = member;
  for (let links = 0; links < LONG_CHAIN; links++) {
    if (node.type !== "MemberExpression") return false;
    node = unwrap(node.object);
  }
  return true;
}

/** The last name in `a.b[c]()`, which is what its author calls it. */
function nameOf(wrapped: t.Node): string | undefined {
  for (let node = unwrap(wrapped); ;) {
    if (node.type === "Identifier") return node.name;
    if (node.type === "ThisExpression") return "this";
    if (isCall(node)) node = unwrap(node.callee);
    else if (!isMember(node)) return undefined;
    else if (node.computed) node = unwrap(node.object);
    else return node.property.type === "PrivateName" ? node.property.id.name : propertyName(node);
  }
}
