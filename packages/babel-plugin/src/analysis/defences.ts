/**
 * A library's own test against pollution, which a guard would blind:
 *
 *     if (k === "constructor" && typeof o[k] === "function") return;
 *
 * The author has spelt the key out, and only the type of the value gets out.
 */
import type * as t from "@babel/types";
import { isNamed, unwrap } from "../syntax";

/** The `k` of `o[k]`, if `node` is that test. */
export function constructorTestKey(node: t.LogicalExpression): t.Node | undefined {
  const name = node.operator === "&&" && comparedWith(node.left, "constructor");
  const type = name && name.type === "Identifier" && comparedWith(node.right, "function");
  if (!type || type.type !== "UnaryExpression" || type.operator !== "typeof") return undefined;
  const lookup = unwrap(type.argument);
  const key = lookup.type === "MemberExpression" && lookup.computed && unwrap(lookup.property);
  return key && isNamed(key, name.name) ? key : undefined;
}

/** The `x` of `x === text` or of `text == x`. */
function comparedWith(wrapped: t.Node, text: string): t.Node | undefined {
  const node = unwrap(wrapped);
  if (node.type !== "BinaryExpression" || !node.operator.startsWith("==")) return undefined;
  const [left, right] = [unwrap(node.left), unwrap(node.right)];
  const isText = (side: t.Node): boolean => side.type === "StringLiteral" && side.value === text;
  return isText(right) ? left : isText(left) ? right : undefined;
}
