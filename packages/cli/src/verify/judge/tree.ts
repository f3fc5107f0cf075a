/**
 * The syntax tree of code that runs, with its variables. A bundle is many times the size of any
 * source, so this has a parser of its own: meriyah takes half the time and memory of Babel's.
 */
import { isTypeScript, lazy, parseScripts } from "../../../../core/src";

/** A node of ESTree. Which of the fields it has depends on its type. */
export interface Node {
  type: string;
  start: number;
  end: number;
  parent?: Node;
  /** The variables that it declares, if it is a scope. */
  variables?: Map<string, Variable>;
  name: string;
  kind: string;
  operator: string;
  computed: boolean;
  value: unknown;
  id?: Node;
  init?: Node;
  argument: Node;
  body: Node;
  callee: Node;
  expression: Node;
  key: Node;
  left: Node;
  right: Node;
  object: Node;
  property: Node;
  test: Node;
  consequent: Node;
  alternate: Node;
  local: Node;
  imported?: Node;
  exported: Node;
  param?: Node;
  label?: Node;
  source?: Node;
  arguments: Node[];
  elements: (Node | null)[];
  expressions: Node[];
  params: Node[];
  properties: Node[];
  quasis: { value: { cooked: string } }[];
}

export interface Variable {
  scope: Node;
  /** What it is given: expressions, its function, or an update such as `i++`. */
  values: Node[];
  /** It also gets what `values` does not show, as a parameter does. */
  isOpaque: boolean;
  /** The export or property that it takes its value from. */
  takenFrom?: string;
}

const loadParser = lazy<{ parse(code: string, options: object): Node }>("meriyah");

const WRAPPER =
  /^(Chain|Parenthesized|TS(As|NonNull|Satisfies)|TypeCast)Expression|TSTypeAssertion/;
const BLOCKS = new Set([
  "BlockStatement",
  "ForInStatement",
  "ForOfStatement",
  "ForStatement",
  "StaticBlock",
  "SwitchStatement",
]);

/** More values than this are not followed, so that no bundle takes quadratic time. */
const MOST_VALUES = 64;

/** Gives each node to `visit`, before any variable is known. Throws for a syntax error. */
export function readTree(code: string, file: string, visit: (node: Node) => void): void {
  const writes: [target: Node, value?: Node][] = [];
  walk(parse(code, file), (node) => {
    bind(node, writes);
    visit(node);
    return true;
  });
  for (const [target, value] of writes) {
    for (const name of namesIn(target)) give(variableOf(name), name === target ? value : undefined);
  }
}

function parse(code: string, filename: string): Node {
  const options = { ranges: { start: true, end: true }, next: true, validateRegex: false };
  for (const sourceType of isTypeScript(filename) ? [] : ["commonjs", "module"]) {
    try {
      return loadParser().parse(code, { ...options, webcompat: true, sourceType });
    } catch {
      // Babel's parser reads the types and JSX that `ownkey build` leaves, or words the error.
    }
  }
  return parseScripts(code, { filename, parserPlugins: ["estree"] })[0].program as unknown as Node;
}

/** Goes into each node for which `enters` is true, in no set order. It links each to its parent. */
export function walk(root: Node, enters: (node: Node) => boolean): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!enters(node) || node.type === "Literal") continue;
    for (const key in node) {
      const value = node[key as keyof Node] as Node | (Node | null)[] | null;
      if (typeof value !== "object" || !value || key === "parent") continue;
      if (Array.isArray(value)) for (const child of value) adopt(node, child, pending);
      else adopt(node, value, pending);
    }
  }
}

function adopt(parent: Node, child: Node | null, pending: Node[]): void {
  if (!child?.type) return;
  child.parent = parent;
  pending.push(child);
}

function bind(node: Node, writes: [Node, Node?][]): void {
  const parent = node.parent as Node;
  switch (node.type) {
    case "VariableDeclarator": {
      const isHead = parent.parent?.left === parent;
      for (const name of namesIn(node.id)) {
        const variable = declare(scopeAround(parent, parent.kind === "var"), name);
        if (name !== node.id) variable.takenFrom = keyAround(node.id, name);
      }
      if (node.id && (node.init || isHead)) writes.push([node.id, node.init]);
      break;
    }
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      for (const name of node.params.flatMap(namesIn)) give(declare(node, name));
      if (node.type === "FunctionDeclaration" && node.id) {
        give(declare(scopeAround(node, false), node.id), node);
      } else if (node.id) give(declare(node, node.id), node);
      break;
    case "ClassDeclaration":
      if (node.id) give(declare(scopeAround(node, false), node.id));
      break;
    case "CatchClause":
      for (const name of namesIn(node.param)) give(declare(node, name));
      break;
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier": {
      const variable = declare(scopeAround(node, true), node.local);
      give(variable);
      variable.takenFrom = node.imported && nameOf(node.imported);
      break;
    }
    case "AssignmentExpression":
      writes.push([node.left, node.operator === "=" ? node.right : node]);
      break;
    case "UpdateExpression":
      writes.push([node.argument, node]);
      break;
    case "ForInStatement":
    case "ForOfStatement":
      writes.push([node.left]);
  }
}

function declare(scope: Node, { name }: Node): Variable {
  const variable = scope.variables?.get(name) ?? { scope, values: [], isOpaque: false };
  (scope.variables ??= new Map()).set(name, variable);
  return variable;
}

function give(variable: Variable | undefined, value?: Node): void {
  if (variable && value) variable.values.push(value);
  else if (variable) variable.isOpaque = true;
}

function scopeAround(node: Node, isVar: boolean): Node {
  let scope = node.parent as Node;
  while (scope.parent && !isFunction(scope) && (isVar || !BLOCKS.has(scope.type))) {
    scope = scope.parent;
  }
  return scope;
}

/** The names that a pattern binds or assigns. */
function namesIn(pattern: Node | null | undefined): Node[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
      return pattern.properties.flatMap(namesIn);
    case "Property":
      return namesIn(pattern.value as Node);
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    default:
      return pattern && isWrapper(pattern) ? namesIn(pattern.expression) : [];
  }
}

/** The `a` of `{ a: name }`. */
function keyAround(pattern: Node | undefined, name: Node): string | undefined {
  const property = pattern?.properties?.find(({ value }) => value === name);
  return property && keyOf(property);
}

export function variableOf({ name, parent }: Node): Variable | undefined {
  for (let scope = parent; scope; scope = scope.parent) {
    const variable = scope.variables?.get(name);
    if (variable) return variable;
  }
  return undefined;
}

export const isFunction = ({ type }: Node): boolean =>
  type === "FunctionDeclaration" ||
  type === "FunctionExpression" ||
  type === "ArrowFunctionExpression";

/** Parentheses and type assertions, and what holds an optional chain. */
export const isWrapper = (node: Node): boolean =>
  node.expression !== undefined && WRAPPER.test(node.type);

export const unwrap = (node: Node): Node => (isWrapper(node) ? unwrap(node.expression) : node);

/** The text of a string. Some minifiers write those as templates. */
export function textOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  const isPlain = node?.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? node.quasis[0].value.cooked : undefined;
}

export const nameOf = (node: Node): string | undefined =>
  node.type === "Identifier" ? node.name : textOf(node);

/** The `b` of `a.b`, of `a["b"]` and of `{ b: 1 }`. */
export function keyOf(node: Node): string | undefined {
  const key = node.type === "MemberExpression" ? node.property : node.key;
  return node.computed ? textOf(unwrap(key)) : key && nameOf(key);
}

/** What no minifier renames: a string, or the name of a property. */
export const wordOf = (node: Node): string | undefined =>
  node.type === "MemberExpression" || node.type === "Property" ? keyOf(node) : textOf(node);

/** What `expression` may be, through branches and variables. An opaque variable stands for itself. */
export function valuesOf(expression: Node): Node[] {
  const values: Node[] = [];
  const pending = [expression];
  const seen: Variable[] = [];
  for (let index = 0; index < pending.length && index < MOST_VALUES; index++) {
    const node = unwrap(pending[index]);
    if (node.type === "ConditionalExpression") pending.push(node.consequent, node.alternate);
    else if (node.type === "LogicalExpression") pending.push(node.left, node.right);
    else if (node.type === "SequenceExpression") pending.push(...node.expressions.slice(-1));
    else if (node.type === "AssignmentExpression" && node.operator === "=")
      pending.push(node.right);
    else {
      const variable = node.type === "Identifier" ? variableOf(node) : undefined;
      if (!variable || variable.isOpaque) values.push(node);
      if (!variable || seen.includes(variable)) continue;
      seen.push(variable);
      pending.push(...variable.values.slice(0, MOST_VALUES));
    }
  }
  return values;
}

/** What a function may return. */
export function resultsOf(fn: Node): Node[] {
  if (fn.body.type !== "BlockStatement") return valuesOf(fn.body);
  const results: Node[] = [];
  walk(fn.body, (node) => {
    if (node.type === "ReturnStatement" && node.argument) results.push(...valuesOf(node.argument));
    return !isFunction(node);
  });
  return results;
}
