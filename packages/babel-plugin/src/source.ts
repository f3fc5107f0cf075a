/** Positions in the file that is being rewritten. */
import type * as t from "@babel/types";
import { errorAt, type Position } from "../../common/src";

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

/** The error that refuses the file because of this node or comment. */
export function refusal(origin: Origin, node: Located, cause: string): Error {
  return errorAt(origin.filename, positionOf(origin, node), cause);
}
