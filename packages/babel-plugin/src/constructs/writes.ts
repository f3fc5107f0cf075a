/**
 * Writes, and operators that read and then write.
 *
 *     o[k] = v   ->  o[writeKey(o, k)] = v
 *     o[k] += v  ->  slot(o, k, assign)[key()] += v
 *
 * Only the target changes. The operator stays the engine's, with its order and its strictness.
 */
import type { types as t } from "@babel/core";
import { memberSite } from "../analysis/sites";
import type { Context } from "../context";
import { again, at, identifier, store } from "../emit/nodes";
import { guardMember, isRepeatable, policyArguments, readFrom, reports } from "../emit/templates";
import { unwrap } from "../syntax";
import { throughWrappers, visitParts } from "./reads";

/** Rewrites the target of `=`, of a pattern or of a loop. */
export function rewriteWritten<Given extends t.Node>(cx: Context, target: Given): Given {
  return throughWrappers(cx, target, (member) => {
    const site = memberSite(cx, member, "write");
    visitParts(cx, member, site);
    if (!site) return;
    if (reports(cx)) return void guardMember(cx, site, member);

    const temp = isRepeatable(cx, member.object) ? undefined : cx.temps.scratch("base");
    const object = temp ? identifier(temp) : again(unwrap(member.object));
    const args = [object, member.property as t.Expression, ...policyArguments(cx, site)];
    if (temp) member.object = at(member.object, store(temp, member.object));
    member.property = at(member.property, cx.helpers.call("writeKey", args));
  });
}

/** Rewrites the target of `+=`, `++`, `??=` and their kind. */
export function rewriteUpdated<Given extends t.Node>(cx: Context, target: Given): Given {
  return throughWrappers(cx, target, (member) => {
    const site = memberSite(cx, member, "update");
    visitParts(cx, member, site);
    if (!site) return;
    if (reports(cx)) return void guardMember(cx, site, member);

    const write = cx.helpers.use(cx.strict ? "assignStrict" : "assign");
    const args = [
      member.object,
      member.property as t.Expression,
      write,
      ...policyArguments(cx, site),
    ];
    readFrom(cx, member, at(member.object, cx.helpers.call("slot", args)));
  });
}
