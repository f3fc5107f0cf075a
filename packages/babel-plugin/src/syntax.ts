/** Questions about nodes that need no context. */
import type * as t from "@babel/types";

export type Member = t.MemberExpression | t.OptionalMemberExpression;
export type Call = t.CallExpression | t.OptionalCallExpression;
export type Loop = t.ForInStatement | t.ForOfStatement;

/** The host's list of each node type's children. It differs between Babel 7 and 8. */
export type ChildKeys = Readonly<Record<string, readonly string[] | undefined>>;

type Wrapper = t.Node & { expression: t.Expression };

const WRAPPERS = new Set([
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSInstantiationExpression",
  "TSNonNullExpression",
  "TSSatisfiesExpression",
  "TSTypeAssertion",
  "TypeCastExpression",
  "AsExpression",
]);

/** Parentheses and type assertions, which do nothing at run time. */
export function isWrapper(node: t.Node): node is Wrapper {
  return WRAPPERS.has(node.type);
}

export function unwrap<Given extends t.Node>(node: Given): Given | t.Expression {
  let inner: t.Node = node;
  while (isWrapper(inner)) inner = inner.expression;
  return inner as Given;
}

export function isMember(node: t.Node): node is Member {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

export function isCall(node: t.Node): node is Call {
  return node.type === "CallExpression" || node.type === "OptionalCallExpression";
}

export function isNamed(node: t.Node, name: string): node is t.Identifier {
  return node.type === "Identifier" && node.name === name;
}

/** The `b` of `a.b`. */
export function propertyName(node: t.Node): string | undefined {
  return isMember(node) && !node.computed && node.property.type === "Identifier"
    ? node.property.name
    : undefined;
}

/** The `b` of `a.b` or of `a["b"]`. */
export function literalName(node: t.Node): string | undefined {
  const key = isMember(node) && node.computed ? unwrap(node.property) : undefined;
  return key?.type === "StringLiteral" ? key.value : propertyName(node);
}

/** The name of a property or class member, unless it is computed, private or a number. */
export function keyName(node: t.Node): string | undefined {
  if (!("key" in node) || ("computed" in node && node.computed)) return undefined;
  const { key } = node;
  if (key.type === "Identifier") return key.name;
  return key.type === "StringLiteral" ? key.value : undefined;
}

/** The `[k]: v` of the pattern `{ [k]: v }`. */
export function onlyProperty(pattern: t.Node): t.ObjectProperty | undefined {
  const [first, second] = pattern.type === "ObjectPattern" ? pattern.properties : [];
  return first?.type === "ObjectProperty" && first.computed && !second ? first : undefined;
}

/** The `f` of `f(x)` and of `a.f(x)`. */
export function calleeName(wrapped: t.Node): string | undefined {
  const callee = unwrap(wrapped);
  return callee.type === "Identifier" ? callee.name : propertyName(callee);
}

/** The `a` of `a.b().c`. */
export function rootOf(wrapped: t.Node): t.Node {
  for (let node = unwrap(wrapped); ;) {
    if (isMember(node)) node = unwrap(node.object);
    else if (isCall(node)) node = unwrap(node.callee);
    else return node;
  }
}

export function hasDirective(body: t.Node, text: string): boolean {
  return "directives" in body && body.directives.some(({ value }) => value.value === text);
}

/** Replaces each child of `node` with what `map` returns for it. */
export function mapChildren(
  node: t.Node,
  keys: ChildKeys,
  map: (child: t.Node, key: string) => t.Node,
): void {
  const fields = node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>;
  for (const key of keys[node.type] ?? []) {
    const value = fields[key];
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        const child = value[index];
        if (child) value[index] = map(child, key);
      }
    } else if (value) {
      fields[key] = map(value, key);
    }
  }
}

/** The names that a declaration or a pattern binds. */
export function boundNames(node: t.Node | null | undefined): string[] {
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "ObjectPattern":
      return node.properties.flatMap(boundNames);
    case "ObjectProperty":
      return boundNames(node.value);
    case "ArrayPattern":
      return node.elements.flatMap(boundNames);
    case "AssignmentPattern":
      return boundNames(node.left);
    case "RestElement":
      return boundNames(node.argument);
    case "TSParameterProperty":
      return boundNames(node.parameter);
    case "VariableDeclaration":
      return node.declare ? [] : node.declarations.flatMap(({ id }) => boundNames(id));
    case "ClassDeclaration":
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
      return node.declare ? [] : boundNames(node.id);
    case "FunctionDeclaration":
    case "EnumDeclaration":
    case "TSImportEqualsDeclaration":
      return boundNames(node.id);
    case "ImportDeclaration":
      return node.specifiers.map(({ local }) => local.name);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return node.declaration?.type === "Identifier" ? [] : boundNames(node.declaration);
    case "LabeledStatement":
      return node.body.type === "FunctionDeclaration" ? boundNames(node.body) : [];
    default:
      return [];
  }
}
