/**
 * The `in` operator.
 *
 *     k in o  ->  contains(k, o)
 */
import type { types as t } from "@babel/core";
import { keySite } from "../analysis/sites";
import type { Context } from "../context";
import { at, replacing } from "../emit/nodes";
import { policyArguments, reports } from "../emit/templates";
import { deeper } from "../limits";

export function rewriteIn(cx: Context, node: t.BinaryExpression): t.Expression {
  const site = keySite(cx, node.left, "in");
  const walk = (): void => {
    node.left = cx.visit(node.left);
    node.right = cx.visit(node.right);
  };
  if (!site) {
    walk();
    return node;
  }
  deeper(cx, site, walk);
  const args = [node.left as t.Expression, node.right, ...policyArguments(cx, site)];
  return replacing(node, at(node, cx.helpers.call(reports(cx) ? "watchIn" : "contains", args)));
}
