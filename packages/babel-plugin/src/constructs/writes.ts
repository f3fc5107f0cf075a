/**
 * Writes, and operators that read and then write.
 *
 *     o[k] = v   ->  into(o, k)[k] = v
 *     o[k] += v  ->  into(o, key = once(k))[key] += v
 *
 * Only the target changes. The operator stays the engine's, with its order and its strictness.
 */
import type * as t from "@babel/types";
import type { Context } from "../context";
import { guardMember } from "../emit/templates";
import { throughWrappers, visitParts } from "./reads";

/** Rewrites the target of an assignment, an update, a pattern or a loop. */
export function rewriteTarget<Given extends t.Node>(cx: Context, target: Given): Given {
  return throughWrappers(cx, target, (member) => {
    const site = cx.sites.get(member);
    visitParts(cx, member, site);
    if (site) guardMember(cx, site, member, "into");
  });
}
