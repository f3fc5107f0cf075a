/**
 * The `in` operator.
 *
 *     k in o  ->  isIn(k, o)
 */
import type * as t from "@babel/types";
import type { Context } from "../context";
import { at, dot, replacing } from "../emit/nodes";
import { guardCall } from "../emit/templates";
import { deeper } from "../limits";

export function rewriteIn(cx: Context, node: t.BinaryExpression): t.Expression {
  const site = cx.sites.get(node);
  const walk = (): void => {
    node.left = cx.visit(node.left);
    node.right = cx.visit(node.right);
  };
  if (!site) {
    walk();
    return node;
  }
  deeper(cx, site, walk);
  const guard = guardCall(cx, site, cx.inComponent ? "refIn" : "isIn", [
    node.left as t.Expression,
    node.right,
  ]);
  return replacing(node, at(node, cx.inComponent ? dot(guard, "result") : guard));
}
