/** Errors that point at the user's code. */
import type { types as t } from "@babel/core";

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

/** The file that is being rewritten. */
export interface Origin {
  readonly filename: string;
  readonly source: string;
}

interface Located {
  loc?: t.SourceLocation | null;
}

export function positionOf({ source }: Origin, { loc }: Located): Position {
  if (!loc) return { line: 0, column: 0 };
  const { line, column } = loc.start;
  // Babel counts a byte-order mark as a column; editors do not.
  return { line, column: line === 1 && source.startsWith("\ufeff") ? column : column + 1 };
}

export function errorAt(origin: Origin, place: Located | Position, cause: string): Error {
  const { line, column } = "line" in place ? place : positionOf(origin, place);
  return new Error(printable(`ownkey: ${origin.filename}:${line}:${column}: ${cause}`));
}

/** File names and comments reach a terminal through these messages. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
