/** The small functions that a mend may add to a file, in that file's style. */
import * as t from "@babel/types";
import type { Draft, Helper } from "./draft";
import { indentAt, lineStartAt, startsLine, type Style } from "./style";
import { bare, contains, endOf, isCall, startOf, type Tree } from "./tree";

/** `«»` is for TypeScript alone. `OWN(` is the own-key test, `VAR` declares, and `$` marks another helper. */
const TEXTS: Record<Helper, string> = {
  getOwn: `function $getOwn«<T, K extends keyof T>»(object«: T», key«: K»)«: T[K]» {
  return OWN(object« as object», key) ? object[key] : undefined«!»;
}`,
  isBuiltIn: `// Whether the key is only found because every object inherits it, as with "toString".
function $isBuiltIn(object«: unknown», key«: unknown»)«: boolean» {
  VAR owner«: any» = object;
  while (owner !== null && !OWN(owner, key« as string»)) { owner = Object.getPrototypeOf(owner); }
  return owner === Object.prototype || (String(key) === "constructor" && owner !== null && owner !== object);
}`,
  getUnlessBuiltIn: `function $getUnlessBuiltIn«<T, K extends keyof T>»(object«: T», key«: K»)«: T[K]» {
  return $isBuiltIn(object, key) ? undefined«!» : object[key];
}`,
  withOwnKey: `// Makes room for a key such as "__proto__", so that writing it cannot change a prototype.
function $withOwnKey«<T>»(object«: T», key«: any»)«: T» {
  if (key in Object.prototype && !OWN(object« as object», key) && Object.isExtensible(object)) {
    Object.defineProperty(object, key, { configurable: true, enumerable: true, writable: true });
  }
  return object;
}`,
  setOwn: `// Unlike an assignment, this treats "__proto__" as a key like any other.
function $setOwn«<T, K extends keyof T, V extends T[K]>»(object«: T», key«: K», value«: V»)«: V» {
  if (String(key) === "__proto__" && !OWN(object« as object», key) && Object.isExtensible(object)) {
    Object.defineProperty(object, key, { configurable: true, enumerable: true, writable: true });
  }
  object[key] = value;
  return value;
}`,
};

function textOf(helper: Helper, style: Style, nameOf: (helper: Helper) => string): string {
  return TEXTS[helper]
    .replace(/«(.*?)»/g, style.isTyped ? "$1" : "")
    .replace(/\$(\w+)/g, (_, name: Helper) => nameOf(name))
    .replaceAll("OWN(", style.ownTest)
    .replace("VAR", style.isModern ? "let" : "var")
    .replaceAll('"', style.quote)
    .replace(/;(?= \}$|$)/gm, style.semicolon)
    .replace(/^( {2})+/gm, (spaces) => style.indent.repeat(spaces.length / 2));
}

/** Whether an earlier run has added this helper, where all of the file can call it. */
export function isDeclaredIn(tree: Tree, style: Style, name: string, helper: Helper): boolean {
  const words = (text: string): string => text.replace(/^\/\/.*|\W|\d|\b(let|var)\b/g, "");
  const wanted = words(textOf(helper, style, (each) => each));
  return tree.mentionsOf(name).some((node) => {
    const declaration = tree.parentOf(node);
    return (
      t.isFunctionDeclaration(declaration) &&
      tree.parentOf(declaration) === homeOf(tree, declaration) &&
      words(tree.textOf(declaration)) === wanted
    );
  });
}

/** Whether the node is part of a helper that an earlier run has added. */
export function isInHelper(tree: Tree, style: Style, node: t.Node): boolean {
  const home = tree.functionOf(node);
  const name = t.isFunctionDeclaration(home) ? (home.id?.name ?? "") : "";
  const helper = name.replace(/\d+$/, "");
  return Object.hasOwn(TEXTS, helper) && isDeclaredIn(tree, style, name, helper as Helper);
}

/** The top level, or the body of the function that wraps the whole script, where a name is no global. */
export function homeOf(tree: Tree, node: t.Node): t.Program | t.BlockStatement {
  const [program, ...inner] = tree.ancestorsOf(node).reverse();
  const wrapper = inner.find((each) => t.isFunction(each));
  const call = inner.find(isCall);
  const isAlone =
    (program as t.Program).body.filter((each) => !t.isEmptyStatement(each)).length === 1;
  const isWrapper =
    isAlone &&
    call &&
    t.isFunctionExpression(wrapper) &&
    contains(call, wrapper) &&
    !call.arguments.some(
      (each) =>
        each !== tree.wrapped(wrapper) &&
        t.isFunction(bare(each)) &&
        endOf(each) - startOf(each) > endOf(wrapper) - startOf(wrapper),
    );
  return isWrapper && contains(wrapper.body, node) ? wrapper.body : (program as t.Program);
}

/** Declares each helper that is called, above the statement that first needs it. */
export function addHelpers(draft: Draft): void {
  const { tree, style } = draft;
  const calls = draft.calls
    .flatMap(({ helper, node }) =>
      (helper === "getUnlessBuiltIn" ? (["isBuiltIn", helper] as const) : [helper]).map((each) => ({
        helper: each,
        node,
      })),
    )
    .sort((a, b) => startOf(a.node) - startOf(b.node));
  const added = new Map<t.Node, Set<Helper>>();

  for (const { helper, node } of calls) {
    const home = homeOf(tree, node);
    const inHome = added.get(home) ?? new Set();
    const name = draft.nameOf(helper);
    const isThere = home.body.some(
      (each) => t.isFunctionDeclaration(each) && each.id?.name === name,
    );
    if (inHome.has(helper) || isThere) continue;
    added.set(home, inHome.add(helper));

    const index = home.body.findIndex((each) => contains(each, node));
    const offset = startWithComments(tree, home.body[index], index === 0);
    const lines = textOf(helper, style, (each) => draft.nameOf(each)).split("\n");
    const isAtMargin = startsLine(tree.text, offset);
    const indent = isAtMargin ? indentAt(tree.text, offset) : "";
    const start = isAtMargin ? lineStartAt(tree.text, offset) : offset;
    const hasGap =
      start === 0 ||
      /(^|[\r\n]\s*|\{[ \t]*)(\r\n|[\r\n])$/.test(
        tree.text.slice(Math.max(start - 80, 0), start).replaceAll("\r\n", "\n"),
      );
    const gap = hasGap || inHome.size > 1 ? [] : [""];
    draft.replace(
      start,
      0,
      [...gap, ...lines.map((line) => indent + line), "", ""].join(style.lineEnd),
    );
  }
}

/** Where the comments directly above a statement start. Those at the top of a file may be about the file. */
function startWithComments(tree: Tree, statement: t.Node, isFirst: boolean): number {
  let start = startOf(statement);
  for (const comment of (statement.leadingComments ?? []).toReversed()) {
    const gap = tree.text.slice(endOf(comment), start).replaceAll("\r\n", "\n");
    const isHeader =
      isFirst &&
      /^!|^\/\s*<|ownkey-file|@(ts-|flow|jsx|license|file)|eslint-(disable|env)\s|copyright/i.test(
        comment.value,
      );
    if (isHeader || /[\r\n]\s*[\r\n]/.test(gap) || !startsLine(tree.text, startOf(comment))) break;
    start = startOf(comment);
  }
  return start;
}
