/** Takes apart the small expressions and functions that tests are written with. */
import type * as t from "@babel/types";
import { unwrap } from "../syntax";

/** The `a`, `b` and `c` of `a && b && c`. */
export function operandsOf(wrapped: t.Node, operator: "&&" | "||"): t.Node[] {
  const node = unwrap(wrapped);
  return node.type === "LogicalExpression" && node.operator === operator
    ? [...operandsOf(node.left, operator), ...operandsOf(node.right, operator)]
    : [node];
}

/** The one expression of a function that does nothing but return it. */
export function returnedBy(node: t.Node): t.Node | undefined {
  if (!/Function(Declaration|Expression)$/.test(node.type)) return undefined;
  const { body, async, generator } = node as t.Function;
  if (async || generator) return undefined;
  if (body.type !== "BlockStatement") return body;
  const [first] = body.body;
  return (first?.type === "ReturnStatement" && first.argument) || undefined;
}
