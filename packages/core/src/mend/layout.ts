/** What lies between a script's nodes: lines, indentation and comments. */
import type * as t from "@babel/types";
import { endOf, overrideKind, startOf } from "../../../babel-plugin/src";
import { indentOf, lastAtOrBefore, lineStarts } from "../../../common/src";

export class Layout {
  readonly comments: readonly t.Comment[];
  readonly #first: t.Node | undefined;
  readonly #lineStarts: number[];
  readonly #commentAt: Map<number, t.Comment>;

  constructor(
    readonly text: string,
    { comments, program }: t.File,
  ) {
    this.comments = comments ?? [];
    this.#first = program.directives[0] ?? program.body[0];
    this.#lineStarts = lineStarts(text);
    this.#commentAt = new Map(this.comments.map((comment) => [startOf(comment), comment]));
  }

  textOf(node: t.Node): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  /** From 0. */
  lineOf(offset: number): number {
    return lastAtOrBefore(this.#lineStarts, offset);
  }

  /** The white space at the start of the line that holds `offset`. */
  indentAt(offset: number): string {
    return indentOf(this.text.slice(this.#lineStarts[this.lineOf(offset)], offset));
  }

  startsLine(offset: number): boolean {
    return this.#lineStarts[this.lineOf(offset)] + this.indentAt(offset).length === offset;
  }

  /** Where each line of the node starts, but for its first and the empty ones. */
  laterLinesOf(node: t.Node): number[] {
    return this.#lineStarts
      .slice(this.lineOf(startOf(node)) + 1, this.lineOf(endOf(node)) + 1)
      .filter((start) => !/[\r\n]/.test(this.text[start]));
  }

  /** The end of the line, if only white space and a line comment follow `offset`. */
  endOfLine(offset: number): number | undefined {
    const rest = /[ \t]*(\/\/[^\r\n]*)?(?=[\r\n]|$)/y;
    rest.lastIndex = offset;
    return rest.test(this.text) ? rest.lastIndex : undefined;
  }

  /** Where the next token starts. */
  nextToken(from: number): number {
    let offset = from;
    while (/\s/.test(this.text[offset] ?? "")) offset++;
    const comment = this.#commentAt.get(offset);
    return comment ? this.nextToken(endOf(comment)) : offset;
  }

  /** The comments directly above a statement, each on lines of its own, unless they are about the file. */
  commentsAbove(statement: t.Node): t.Comment[] {
    const above: t.Comment[] = [];
    for (const comment of (statement.leadingComments ?? []).toReversed()) {
      const gap = this.lineOf(startOf(above[0] ?? statement)) - this.lineOf(endOf(comment));
      const isHeader = statement === this.#first && FILE_COMMENT.test(comment.value);
      if (gap > 1 || isHeader || !this.startsLine(startOf(comment))) break;
      above.unshift(comment);
    }
    return above;
  }
}

/** Whether it is a pin, or accepts a finding. No mend may part it from the statement after it. */
export const coversStatement = ({ value }: t.Comment): boolean =>
  overrideKind(value) === "node" || /^[\s*]*ownkey-accept\s/.test(value);

const FILE_COMMENT =
  /^!|^\/\s*<|ownkey-file|@(ts-(no)?check|flow|jsx|license|file|\w+-environment)|eslint(-disable|-env)?\s|copyright/i;
