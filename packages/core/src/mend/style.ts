/** How a script is written, so that new code looks like its own. */
import type * as t from "@babel/types";
import { endOf, type Facts, startOf } from "../../../babel-plugin/src";
import { isTypeScript } from "../../../common/src";
import type { Layout } from "./layout";

export interface Style {
  /** One level. */
  indent: string;
  quote: string;
  /** `";"`, or nothing. */
  semicolon: string;
  lineEnd: string;
  /** Each `if` has braces. */
  hasBraces: boolean;
  /** The script has `let` or `const`, or is a module. */
  isModern: boolean;
  isTyped: boolean;
  /** It may call `Object.hasOwn`, which came with ES2022. */
  hasObjectHasOwn: boolean;
}

/** `engineHasOwn` says whether all of the project's engines have `Object.hasOwn`, if that is known. */
export function styleOf(
  layout: Layout,
  facts: Facts,
  filename: string,
  engineHasOwn: boolean | undefined,
): Style {
  const { text } = layout;
  const { tree, variables } = facts;
  const nodesLike = (type: RegExp, notIn = /^$/): t.Node[] =>
    tree.nodes.filter((it) => type.test(it.type) && !notIn.test(tree.parentOf(it)?.type ?? ""));
  const ended = nodesLike(/^(Expression|Return)Statement|^(Import|Variable)Declaration/, /^For/);
  const quoted = nodesLike(/^(String|Directive)Literal/, /^JSXAttribute/);
  const ifs = nodesLike(/^IfStatement/) as t.IfStatement[];
  const isTyped = isTypeScript(filename) || nodesLike(/^TS/).length > 0;
  // A file that only calls it counts on it. One that asks for it first does not.
  const hasOwns = tree.nodes.filter(
    (node) => variables.references.globalMethod(node, "Object") === "hasOwn",
  );
  const callsHasOwn = hasOwns.length > 0 && hasOwns.every((node) => tree.isCalled(node));
  // Node had the rest of ES2022's syntax before it had this, so a known engine comes first.
  const isEs2022 = engineHasOwn ?? nodesLike(/^StaticBlock/).length > 0;

  return {
    indent: commonest(indentSteps(layout, tree.nodes), "  "),
    quote: commonest(
      quoted.map((node) => text[startOf(node)]),
      '"',
    ),
    semicolon: commonest(
      ended.map((node) => (text[endOf(node) - 1] === ";" ? ";" : "")),
      ";",
    ),
    lineEnd: commonest(text.match(/\r\n|[\r\n]/g) ?? [], "\n"),
    hasBraces: ifs.length > 0 && ifs.every((each) => each.consequent.type === "BlockStatement"),
    isModern: isTyped || variables.references.hasNewSyntax,
    isTyped,
    // TypeScript goes by its `lib`, whatever the engine.
    hasObjectHasOwn: callsHasOwn || (isEs2022 && !isTyped),
  };
}

/** Takes code that has semicolons, double quotes and two spaces, and gives its lines in `style`. */
export function inStyle(code: string, style: Style): string[] {
  const braced = style.hasBraces
    ? code.replace(/^( *)(if \(.*\)) ((?:continue|return).*)$/gm, "$1$2 {\n$1  $3\n$1}")
    : code;
  return braced
    .replaceAll('"', style.quote)
    .replace(/;$/gm, style.semicolon)
    .replace(/^( {2})+/gm, (spaces) => style.indent.repeat(spaces.length / 2))
    .split("\n");
}

function indentSteps(layout: Layout, nodes: readonly t.Node[]): string[] {
  return nodes.flatMap((node) => {
    const [first] = node.type === "BlockStatement" ? node.body : [];
    if (!first || !layout.startsLine(startOf(first))) return [];
    const [outer, inner] = [node, first].map((each) => layout.indentAt(startOf(each)));
    return inner.length > outer.length ? inner.slice(outer.length) : [];
  });
}

function commonest(items: readonly string[], otherwise: string): string {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? otherwise;
}
