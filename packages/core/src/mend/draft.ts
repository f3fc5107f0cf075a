/** One script while it is being mended: its edits so far, and the names and blocks that they add. */
import type * as t from "@babel/types";
import { endOf, type Site, startOf } from "../../../babel-plugin/src";
import { Patches } from "./patches";
import type { Script } from "./script";

/** The site cannot be mended exactly, and the message says why. It is thrown before any edit. */
export class Refusal extends Error {}

const STATEMENT_LIST = /^(Program|BlockStatement|StaticBlock|TSModuleBlock)$/;
/** Literals whose value has their line breaks and indentation in it. */
const VERBATIM = /^(StringLiteral|DirectiveLiteral|TemplateElement)$/;

/** A line that starts with one of these continues the line above. */
const CONTINUES = /[([`+\-/<]/;

function statementsIn(node: t.Node): t.Node[] {
  if (node.type === "SwitchCase") return node.consequent;
  if (!STATEMENT_LIST.test(node.type)) return [];
  const { directives = [], body } = node as t.BlockStatement;
  return [...directives, ...body];
}

export class Draft {
  readonly patches: Patches;
  /** The statements that a mend has put into a block. */
  readonly inNewBlock = new Set<t.Node>();
  /** Those of them whose lines have moved one level in. */
  readonly #indented = new Set<t.Node>();
  /** Where a statement starts whose predecessor has no semicolon. */
  readonly #afterOpenLine = new Set<number>();
  readonly #counts = new Map<t.Node | undefined, Map<string, number>>();

  constructor(readonly script: Script) {
    const { text } = script.layout;
    this.patches = new Patches(text);
    for (const list of script.tree.nodes.map(statementsIn))
      for (const [index, statement] of list.entries())
        if (index > 0 && text[endOf(list[index - 1]) - 1] !== ";")
          this.#afterOpenLine.add(startOf(statement));
  }

  /** Puts text around an expression. */
  wrap(node: t.Node, before: string, after: string): void {
    this.patches.around(node, before, after);
    if (before.startsWith("(")) this.#keepApart(startOf(node));
  }

  /** Notes that new code before the statement ends without a semicolon. */
  leaveOpenBefore(statement: t.Node): void {
    this.#afterOpenLine.add(startOf(statement));
    if (CONTINUES.test(this.script.layout.text[startOf(statement)]))
      this.#keepApart(startOf(statement));
  }

  /** Whether what follows the node would continue it, if it were to end in a parenthesis. */
  wouldRunOn(node: t.Node): boolean {
    const { layout } = this.script;
    return CONTINUES.test(layout.text[layout.nextToken(endOf(node))] ?? "");
  }

  #keepApart(offset: number): void {
    if (this.#afterOpenLine.delete(offset))
      this.patches.open(offset, ";", Number.MAX_SAFE_INTEGER - 1);
  }

  /**
   * A name that hides none of the script's. With `fn` it is only new within that function. Where
   * code out of sight could have the same name, it ends in a hash of the file.
   */
  freshName(word: string, isGlobal: boolean, fn?: t.Node): string {
    const { names, tag, hasDynamicScope } = this.script;
    const counts = this.#counts.get(fn) ?? new Map<string, number>();
    this.#counts.set(fn, counts);
    for (;;) {
      const count = (counts.get(word) ?? 0) + 1;
      counts.set(word, count);
      const name = `${word}${count > 1 ? count : ""}${isGlobal || hasDynamicScope ? tag : ""}`;
      if (!names.has(name)) return name;
    }
  }

  /** Whether `name` means the built-in at this site. */
  isBuiltIn(name: string, site: Site): boolean {
    const { references, tree } = this.script.variables;
    const isInWith = [...tree.upFrom(site.node)].some(({ type }) => type === "WithStatement");
    const isDeclared = references.scopeAt(site.path).lookUp(name) !== undefined;
    return !isInWith && !isDeclared && !references.writtenGlobals.has(name);
  }

  /** The start of an own-key test, up to its opening parenthesis. */
  ownTest(hasObject: boolean): string {
    if (!hasObject) return "({}).hasOwnProperty.call(";
    return `Object.${this.script.style.hasObjectHasOwn ? "hasOwn" : "prototype.hasOwnProperty.call"}(`;
  }

  /** Whether a declaration can stand beside this statement. */
  isInList(statement: t.Node): boolean {
    const parent = this.script.tree.parentOf(statement);
    return STATEMENT_LIST.test(parent?.type ?? "") || this.inNewBlock.has(statement);
  }

  /** How far the new blocks around it have moved the node in. */
  shiftOf(node: t.Node): string {
    const { tree, style } = this.script;
    return style.indent.repeat(
      [...tree.upFrom(node)].filter((it) => this.#indented.has(it)).length,
    );
  }

  /** A line break, and the indentation of the node's first line. */
  newLineAt(node: t.Node): string {
    const { layout, style } = this.script;
    return style.lineEnd + this.shiftOf(node) + layout.indentAt(startOf(node));
  }

  /** Returns whether the statement still starts a line. Outer statements must come first. */
  putInBlock(statement: t.Node): boolean {
    const { layout, style, tree } = this.script;
    const end = layout.endOfLine(endOf(statement));
    this.inNewBlock.add(statement);
    if (end === undefined || !layout.startsLine(startOf(statement))) {
      this.patches.around(statement, "{ ", " }");
      return false;
    }
    const newLine = this.newLineAt(statement);
    const size = endOf(statement) - startOf(statement);
    this.patches.open(startOf(statement), `{${newLine}${style.indent}`, size);
    this.patches.close(end, `${newLine}}`, size);
    this.#indented.add(statement);

    const literals = tree.inside(statement).filter(({ type }) => VERBATIM.test(type));
    const verbatim = new Set(literals.flatMap((node) => layout.laterLinesOf(node)));
    for (const start of layout.laterLinesOf(statement))
      if (!verbatim.has(start)) this.patches.open(start, style.indent);
    return true;
  }
}
