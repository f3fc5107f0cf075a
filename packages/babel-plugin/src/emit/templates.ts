/** The pieces of emitted code that several constructs share. */
import type { types as t } from "@babel/core";
import type { Site } from "../analysis/sites";
import type { Context } from "../context";
import { unwrap, type Member } from "../syntax";
import { array, at, number, string } from "./nodes";

export const reports = (cx: Context): boolean => cx.settings.mode === "report";

/** A variable or `this`: reading it twice in a row runs no code and gives the same value. */
export function isRepeatable(cx: Context, wrapped: t.Node): boolean {
  const node = unwrap(wrapped);
  const reference = cx.references.of.get(node);
  return (
    node.type === "ThisExpression" || (reference?.binding !== undefined && !reference.intercepted)
  );
}

/** The last argument of a lookup helper: `"own"` or nothing, or in report mode the site. */
export function policyArguments(cx: Context, site: Site): t.Expression[] {
  if (reports(cx)) return [describeSite(cx, site)];
  return site.policy.lookups === "own" ? [string("own")] : [];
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

/** `guard(object, key)`, or in report mode `watch(object, key, site)` */
export function guardCall(
  cx: Context,
  site: Site,
  object: t.Expression,
  key: t.Expression,
): t.Expression {
  const args = [object, key, ...policyArguments(cx, site)];
  return at(object, cx.helpers.call(reports(cx) ? "watch" : "guard", args));
}

/** Turns `member` into `source[key()]`, where `source` has just announced the key. */
export function readFrom<Given extends Member>(
  cx: Context,
  member: Given,
  source: t.Expression,
): Given {
  member.object = source;
  member.property = at(member.property, cx.helpers.call("key", []));
  return member;
}

/** `o[k]` becomes `guard(o, k)[key()]`: still a member expression, and with no temporary. */
export function guardMember<Given extends Member>(cx: Context, site: Site, member: Given): Given {
  return readFrom(cx, member, guardCall(cx, site, member.object, member.property as t.Expression));
}
