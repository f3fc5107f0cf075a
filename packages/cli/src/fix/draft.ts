/** One file while it is being mended: its edits so far, and the functions that they call. */
import type * as t from "@babel/types";
import type { Style } from "./style";
import { endOf, startOf, type Tree } from "./tree";

/** The site cannot be mended exactly. The message says why. */
export class Unmendable extends Error {}

export type Helper = "getOwn" | "setOwn" | "withOwnKey" | "isBuiltIn" | "getUnlessBuiltIn";

interface Insertion {
  offset: number;
  text: string;
  length?: number;
}

interface Edit extends Insertion {
  /** Of edits at one offset, the lowest goes first. */
  rank: number;
}

export class Draft {
  readonly edits: Edit[] = [];
  /** Each call of a helper, and the node that it is for. */
  readonly calls: { helper: Helper; node: t.Node }[] = [];
  /** The nodes that need no more mending. */
  readonly done = new Set<t.Node>();
  /** Those whose text has gone elsewhere, and cannot be edited any more. */
  readonly moved: t.Node[] = [];
  /** The statements that now stand in a block. */
  readonly braced = new Set<t.Node>();
  /** Those that have been given TypeScript's `!`. */
  readonly asserted = new Set<t.Node>();

  constructor(
    readonly tree: Tree,
    readonly style: Style,
    /** Whether an earlier run has added the helper under this name. */
    private readonly isDeclared: (name: string, helper: Helper) => boolean,
  ) {}

  /** Puts text around a node. That of an outer node goes outside, and so does that added later. */
  around(node: t.Node, before: string, after: string): void {
    const size = endOf(node) - startOf(node) + this.edits.length / 2 ** 20;
    const { tree, style } = this;
    // Without semicolons, a line that starts with a parenthesis would continue the line above.
    const isAtRisk =
      before.startsWith("(") &&
      tree
        .ancestorsOf(node)
        .some(
          (each) =>
            each.type === "ExpressionStatement" &&
            startOf(each) === startOf(node) &&
            this.isInList(each),
        ) &&
      (!style.semicolon ||
        !/[;{}]\s*$/.test(tree.text.slice(Math.max(startOf(node) - 200, 0), startOf(node))));
    // As in `return[a][k]`.
    const space =
      /[\w$]/.test(tree.text[startOf(node) - 1] ?? "") && /^[\w$]/.test(before) ? " " : "";
    this.edits.push({
      offset: startOf(node),
      text: (isAtRisk ? ";" : space) + before,
      rank: -size,
    });
    this.edits.push({ offset: endOf(node), text: after, rank: size - 2 ** 40 });
  }

  /** Puts text directly before a node, inside all that is put around it. */
  before(node: t.Node, text: string): void {
    this.edits.push({ offset: startOf(node), text, rank: 0 });
  }

  replace(offset: number, length: number, text: string): void {
    this.edits.push({ offset, length, text, rank: length > 0 ? 1 : -(2 ** 39) });
  }

  /** Adds the end of a block. Of two that end here, the later one is the inner. */
  close(offset: number, text: string): void {
    this.edits.push({ offset, text, rank: -(2 ** 39) - this.edits.length });
  }

  /** Whether more statements can stand beside this one. */
  isInList(statement: t.Node): boolean {
    return /^(Program|BlockStatement|StaticBlock|SwitchCase|TSModuleBlock)$/.test(
      this.tree.parentOf(statement)?.type ?? "",
    );
  }

  ownTest(object: string, key: string): string {
    return `${this.style.ownTest}${object}, ${key})`;
  }

  call(helper: Helper, node: t.Node): string {
    this.calls.push({ helper, node });
    return `${this.nameOf(helper)}(`;
  }

  /** A name that the file does not have, unless for this very function from an earlier run. */
  nameOf(helper: Helper): string {
    for (let count = 1; ; count++) {
      const name = count === 1 ? helper : `${helper}${count}`;
      if (this.tree.mentionsOf(name).length === 0 || this.isDeclared(name, helper)) return name;
    }
  }

  /** Runs `mend`, and takes its edits back if it throws. */
  attempt(mend: () => string): string {
    const [edits, calls, done] = [this.edits.length, this.calls.length, [...this.done]];
    try {
      return mend();
    } catch (error) {
      [this.edits.length, this.calls.length] = [edits, calls];
      this.done.clear();
      done.forEach((node) => this.done.add(node));
      throw error;
    }
  }

  sortedEdits(): Insertion[] {
    return this.edits
      .filter(({ text, length }) => text || length)
      .sort((a, b) => a.offset - b.offset || a.rank - b.rank);
  }
}
