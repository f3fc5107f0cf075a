/**
 * Writes, and operators that read and then write.
 *
 *     o[k] = v   ->  into(o, k)[k] = v
 *     o[k] += v  ->  into(o, key = once(k))[key] += v
 *
 * Only the target changes. The operator stays the engine's, with its order and its strictness.
 */
import type * as t from "@babel/types";
import { memberSite } from "../analysis/sites";
import type { Context } from "../context";
import { guardMember } from "../emit/templates";
import { throughWrappers, visitParts } from "./reads";

/** A "write" is the target of `=`, of a pattern or of a loop; an "update" that of `+=`, `++` or `??=`. */
export function rewriteTarget<Given extends t.Node>(
  cx: Context,
  target: Given,
  construct: "write" | "update",
): Given {
  return throughWrappers(cx, target, (member) => {
    const site = memberSite(cx, member, construct);
    visitParts(cx, member, site);
    if (site) guardMember(cx, site, member, "into");
  });
}
