/** How a file is written, so that new code looks like its own. */
import * as t from "@babel/types";
import { dirname } from "node:path";
import { findUp, indentOf, isTypeScript, manifestOf } from "../../../core/src";
import { endOf, pathOf, startOf, type Tree } from "./tree";

export interface Style {
  /** One level. */
  indent: string;
  quote: string;
  /** `";"`, or nothing. */
  semicolon: string;
  lineEnd: string;
  /** Each `if` has braces. */
  hasBraces: boolean;
  /** The file has `let` or `const`. */
  isModern: boolean;
  isTyped: boolean;
  /** The file has a variable of its own by the name `Object`. */
  hidesObject: boolean;
  /** The start of an own-key test, up to its opening parenthesis. */
  ownTest: string;
}

export function styleOf(tree: Tree, filename: string): Style {
  const { nodes, text } = tree;
  const firstOf = (node: t.Node): string => text[startOf(node)];
  const ended = nodes.filter(
    (node) =>
      /^(Expression|Return)Statement$|^(Import|Variable)Declaration$/.test(node.type) &&
      !t.isFor(tree.parentOf(node)),
  );
  const quoted = nodes.filter(
    (node) =>
      (t.isStringLiteral(node) || t.isDirectiveLiteral(node)) &&
      !t.isJSXAttribute(tree.parentOf(node)),
  );
  const ifs = nodes.filter((node) => t.isIfStatement(node));
  const isTyped = isTypeScript(filename) || nodes.some(({ type }) => type.startsWith("TS"));
  const hidesObject = tree
    .mentionsOf("Object")
    .some((node) => tree.isTarget(node) || isDeclaredBy(tree, node));
  return {
    indent: commonest(indentSteps(tree), "  "),
    quote: commonest(quoted.map(firstOf), '"'),
    semicolon: commonest(
      ended.map((node) => (text[endOf(node) - 1] === ";" ? ";" : "")),
      ";",
    ),
    lineEnd: commonest(text.match(/\r\n|[\r\n]/g) ?? [], "\n"),
    hasBraces: ifs.length > 0 && ifs.every(({ consequent }) => t.isBlockStatement(consequent)),
    isModern: isTyped || nodes.some((node) => t.isVariableDeclaration(node) && node.kind !== "var"),
    isTyped,
    hidesObject,
    ownTest: hidesObject
      ? "({}).hasOwnProperty.call("
      : hasObjectHasOwn(tree, filename, isTyped)
        ? "Object.hasOwn("
        : "Object.prototype.hasOwnProperty.call(",
  };
}

/** The white space at the start of the line that holds `offset`. */
export function indentAt(text: string, offset: number): string {
  return indentOf(text.slice(lineStartAt(text, offset), offset + 1));
}

export function lineStartAt(text: string, offset: number): number {
  return offset === 0
    ? 0
    : Math.max(text.lastIndexOf("\n", offset - 1), text.lastIndexOf("\r", offset - 1)) + 1;
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStartAt(text, offset), offset).trim() === "";
}

function isDeclaredBy(tree: Tree, node: t.Node): boolean {
  const parent = tree.parentOf(node);
  return parent !== undefined && t.isBinding(node, parent);
}

function indentSteps(tree: Tree): string[] {
  return tree.nodes.flatMap((node) => {
    const [first] = t.isBlockStatement(node) ? node.body : [];
    if (!first || !startsLine(tree.text, startOf(first))) return [];
    const [outer, inner] = [node, first].map((each) => indentAt(tree.text, startOf(each)));
    return inner.length > outer.length ? inner.slice(outer.length) : [];
  });
}

function commonest(items: readonly string[], otherwise: string): string {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? otherwise;
}

/** `Object.hasOwn` came with ES2022 and Node 16.9. */
function hasObjectHasOwn(tree: Tree, filename: string, isTyped: boolean): boolean {
  const calls = tree.nodes.filter((node) => t.isCallExpression(node));
  if (calls.some(({ callee }) => pathOf(callee)?.join(".") === "Object.hasOwn")) return true;
  // TypeScript goes by its `lib`, and compiles newer syntax away.
  if (isTyped) return false;
  const found = findUp("package.json", dirname(filename));
  const { engines, browserslist, browser } = manifestOf(dirname(found ?? filename));
  if (browserslist || browser) return false;
  const range: unknown = Object(engines).node;
  // Node had the rest of ES2022's syntax before it had this.
  if (typeof range !== "string") return tree.nodes.some((node) => t.isStaticBlock(node));
  return range.split("||").every((each) => {
    const [, major = 0, minor = 0] = /^\s*(?:>=?|\^|~|=)?\s*v?(\d+)(?:\.(\d+))?/.exec(each) ?? [];
    return Number(major) * 1000 + Number(minor) >= 16_009;
  });
}
