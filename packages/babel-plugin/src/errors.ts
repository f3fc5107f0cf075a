/** Errors that point at the user's code. */
import type { types as t } from "@babel/core";

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

export function positionOf({ loc }: { loc?: t.SourceLocation | null }): Position {
  return loc ? { line: loc.start.line, column: loc.start.column + 1 } : { line: 0, column: 0 };
}

export function errorAt(filename: string, { line, column }: Position, cause: string): Error {
  return new Error(printable(`ownkey: ${filename}:${line}:${column}: ${cause}`));
}

/** File names and comments reach a terminal through these messages. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
