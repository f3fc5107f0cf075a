/** Errors that point at a place in a user's file, and text that is safe to print. */
import type { Position } from "./text";

/**
 * Controls, line separators and the marks that reorder text. A tab is harmless. With `\p{Cc}`,
 * each start of the Node hook would open Unicode's tables.
 */
const UNPRINTABLE = /[^\t -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g;

/** An error that reads `ownkey: <file>:<line>:<column>: <cause>`. */
export function errorAt(file: string, { line, column }: Position, cause: string): Error {
  return failure(`${file}:${line}:${column}: ${cause}`);
}

/** An error that reads `ownkey: <problem>`. */
export function failure(problem: string, cause?: unknown): Error {
  return new Error(`ownkey: ${printable(problem)}`, cause === undefined ? {} : { cause });
}

export function messageOf(error: unknown): string {
  return (error as Partial<Error> | undefined)?.message ?? String(error);
}

/** Escapes whatever a terminal would act on. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Like `printable`, but keeps each character in its column. */
export function printableInPlace(line: string): string {
  return line.replace(UNPRINTABLE, "\ufffd");
}
