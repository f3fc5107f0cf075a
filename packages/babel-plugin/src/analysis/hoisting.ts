/** Declares what a body binds, before any of it is walked. */
import type * as t from "@babel/types";
import { boundNames } from "../syntax";
import type { Scope } from "./scopes";

const DECLARE_NOTHING = new Set(["ExpressionStatement", "IfStatement", "ReturnStatement"]);

/** Declares the names of a block's own statements. With `exposed`, other code can write them. */
export function declareLexical(scope: Scope, body: readonly t.Node[], exposed = false): void {
  for (const statement of body) {
    if (DECLARE_NOTHING.has(statement.type)) continue;
    const inner = declarationOf(statement);
    if (statement.type === "VariableDeclaration" && statement.kind === "var") continue;
    if (inner.type === "ImportDeclaration") declareImports(scope, inner);
    for (const name of boundNames(statement)) {
      const binding = scope.declare(name, inner.type !== "VariableDeclaration");
      binding.isExported ||= statement.type.startsWith("Export");
      if (inner.type === "VariableDeclaration" && inner.kind === "const") binding.kind = "const";
      else binding.exposed ||= exposed;
    }
  }
}

function declareImports(scope: Scope, { specifiers, source }: t.ImportDeclaration): void {
  for (const { type, local } of specifiers) {
    const binding = scope.declare(local.name, true);
    binding.source = source.value;
    if (type === "ImportNamespaceSpecifier") binding.kind = "namespace";
  }
}

/** Declares the `var`s of a function or file, from however deep a block. */
export function declareVars(scope: Scope, body: readonly t.Node[], exposed = false): void {
  const pending: t.Node[] = body.filter(({ type }) => type !== "FunctionDeclaration");
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "VariableDeclaration" && node.kind === "var") {
      for (const name of boundNames(node)) scope.declare(name, false).exposed ||= exposed;
    } else if (node.type === "FunctionDeclaration" && node.id) {
      // In sloppy code a function in a block is also a `var`; in strict code the name is an
      // outer variable's. Which it is can change after this plugin, so neither is trusted.
      scope.declare(node.id.name, true);
      scope.poison(node.id.name);
    }
    for (const inner of innerStatements(node)) if (inner) pending.push(inner);
  }
}

function declarationOf(statement: t.Node): t.Node {
  return (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement;
}

function innerStatements(node: t.Node): readonly (t.Node | null | undefined)[] {
  switch (node.type) {
    case "BlockStatement":
      return node.body;
    case "IfStatement":
      return [node.consequent, node.alternate];
    case "ForStatement":
      return [node.init, node.body];
    case "ForInStatement":
    case "ForOfStatement":
      return [node.left, node.body];
    case "WhileStatement":
    case "DoWhileStatement":
    case "WithStatement":
    case "LabeledStatement":
      return [node.body];
    case "TryStatement":
      return [node.block, node.handler?.body, node.finalizer];
    case "SwitchStatement":
      return node.cases.flatMap(({ consequent }) => consequent);
    case "ExportNamedDeclaration":
      return node.declaration?.type === "VariableDeclaration" ? [node.declaration] : [];
    default:
      return [];
  }
}
