/** What a module exports, in either module system. */
import type * as t from "@babel/types";
import { keyName, literalName, unwrap } from "../syntax";
import type { Variables } from "./variables";

/** The name under which `module.exports` itself is listed. */
export const WHOLE_MODULE = "";

/** By name, the expression or declaration that is exported. Nothing for one that has several. */
export function exportsOf(variables: Variables): Map<string | undefined, t.Node | undefined> {
  const values = new Map<string | undefined, t.Node | undefined>();
  for (const [name, value] of variables.tree.nodes.flatMap((node) => exportsIn(variables, node)))
    values.set(name, values.has(name) ? undefined : value);
  return values;
}

/** What this one node exports. */
export function exportsIn(
  variables: Variables,
  node: t.Node,
): [name: string | undefined, value: t.Node][] {
  if (node.type === "ExportDefaultDeclaration") return [["default", node.declaration]];
  if (node.type === "ExportNamedDeclaration" && !node.source) {
    const { declaration, specifiers } = node;
    const declared =
      declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration];
    return [
      ...declared.flatMap((each) => (each && "id" in each && each.id ? [[each.id, each.id]] : [])),
      ...specifiers.flatMap((each) => ("local" in each ? [[each.exported, each.local]] : [])),
    ].map(([exported, local]) => [(exported as t.Identifier).name, local]);
  }
  if (node.type !== "AssignmentExpression" || node.left.type !== "MemberExpression") return [];

  const { references } = variables;
  const isWhole = (each: t.Node): boolean => references.globalMethod(each, "module") === "exports";
  const value = unwrap(node.right);
  if (isWhole(node.left.object) || references.isGlobal(node.left.object, "exports"))
    return [[literalName(node.left), value]];
  if (!isWhole(node.left)) return [];
  if (value.type !== "ObjectExpression") return [[WHOLE_MODULE, value]];
  return value.properties.map((each) => [keyName(each), "value" in each ? each.value : each]);
}
