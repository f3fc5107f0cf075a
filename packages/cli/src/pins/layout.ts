/** Finds the place for a comment before a piece of code, among the comments already there. */
import type * as t from "@babel/types";
import { indentOf, isOverride, lastAtOrBefore, lineStarts } from "../../../core/src";
import type { Edit } from "../edit/edits";
import { type Range, rangeOf } from "./files";

type Comment = t.Comment & Range;

/** Other tools' comments, which must stay directly above their line. */
const FOR_NEXT_LINE =
  /^[\s*/]*(\S*-next-line|@ts-(expect-error|ignore)|[\w-]+-ignore\b|\S+ ignore (next|if|else)|\$Flow|noinspection|nosemgrep)/;
/** Those that must stay on their line. */
const FOR_SAME_LINE = /^[\s*/]*(\S*-(disable|ignore)-line|nosemgrep|NOSONAR)/;

const insertion = (start: number, text: string): Edit => ({ start, end: start, text });

export const inlineComment = (offset: number, settings: string): Edit =>
  insertion(offset, `/* ownkey: ${settings} */ `);

export class Layout {
  readonly #text: string;
  readonly #comments: readonly Comment[];
  readonly #commentStarts: number[];
  readonly #lineStarts: number[];

  constructor(text: string, comments: readonly t.Comment[]) {
    this.#text = text;
    this.#comments = comments.map((comment) => ({ ...comment, ...rangeOf(comment) }));
    this.#commentStarts = this.#comments.map(({ start }) => start);
    this.#lineStarts = lineStarts(text);
  }

  lineOf(offset: number): number {
    return lastAtOrBefore(this.#lineStarts, offset);
  }

  /** Whether an override on a new line above would be the last one before the code at `offset`. */
  startsLine(offset: number): boolean {
    const line = this.lineOf(offset);
    const start = this.#lineStarts[line];
    if (!this.#hasNoCode(start, offset) || this.hasOverride(start, offset)) return false;
    return !this.#hasDirectiveAbove(this.#topOfDirectives(line));
  }

  hasOverride(start: number, end: number): boolean {
    return this.#commentsIn(start, end).some(isOverride);
  }

  /** What to insert so that `// ownkey: <settings>` applies to the code at `offset`. */
  commentBefore(offset: number, settings: string): Edit {
    const line = this.lineOf(offset);
    const indent = indentOf(this.#text.slice(this.#lineStarts[line], offset));
    const eol = this.#lineEnding(line);
    if (this.startsLine(offset)) {
      const top = this.#lineStarts[this.#topOfDirectives(line)];
      return insertion(top, `${indent}// ownkey: ${settings}${eol}`);
    }
    // Breaking such a line would take half of it out from under the other tool's comment.
    if (this.#hasDirectiveAbove(line) || this.#hasComment(line, FOR_SAME_LINE)) {
      return inlineComment(offset, settings);
    }
    const deeper = indent + (indent.includes("\t") ? "\t" : "  ");
    // The space before the code becomes part of its indentation, so none is left trailing.
    const reused = Number(this.#text[offset - 1] === " " && deeper.endsWith(" "));
    const rest = deeper.slice(reused);
    return insertion(offset - reused, `${eol}${deeper}// ownkey: ${settings}${eol}${rest}`);
  }

  /** The first of the lines above `line` that hold only other tools' comments about it. */
  #topOfDirectives(line: number): number {
    let top = line;
    while (this.#hasDirectiveAbove(top)) {
      const [first] = this.#commentsOn(top - 1);
      const above = this.lineOf(first.start);
      const [start, end] = [this.#lineStarts[above], this.#lineStarts[top]];
      if (!this.#hasNoCode(start, end) || this.hasOverride(start, end)) break;
      top = above;
    }
    return top;
  }

  #hasDirectiveAbove(line: number): boolean {
    return line > 0 && this.#hasComment(line - 1, FOR_NEXT_LINE);
  }

  #hasComment(line: number, pattern: RegExp): boolean {
    return this.#commentsOn(line).some(({ value }) => pattern.test(value));
  }

  #commentsOn(line: number): Comment[] {
    return this.#commentsIn(this.#lineStarts[line], this.#lineStarts[line + 1] ?? Infinity);
  }

  /** Those that overlap the range. */
  #commentsIn(start: number, end: number): Comment[] {
    const first = Math.max(lastAtOrBefore(this.#commentStarts, start), 0);
    const last = lastAtOrBefore(this.#commentStarts, end - 1);
    return this.#comments.slice(first, last + 1).filter((comment) => comment.end > start);
  }

  /** Whether the range holds only white space and whole comments. */
  #hasNoCode(start: number, end: number): boolean {
    let from = start;
    for (const comment of this.#commentsIn(start, end)) {
      if (comment.start < from || /\S/.test(this.#text.slice(from, comment.start))) return false;
      from = comment.end;
    }
    return !/\S/.test(this.#text.slice(from, end));
  }

  /** That of this line, or of the one before if this is the last, since files do mix them. */
  #lineEnding(line: number): string {
    const end = this.#lineStarts[line + 1] ?? this.#lineStarts[line];
    return /\r\n$|\r$/.exec(this.#text.slice(Math.max(end - 2, 0), end))?.[0] ?? "\n";
  }
}
