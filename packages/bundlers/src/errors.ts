/** Errors that point at a place in a user's file. */

export interface Position {
  /** From 1. */
  line: number;
  /** From 1, in UTF-16 units. */
  column: number;
}

/** An error that reads `ownkey: <file>:<line>:<column>: <cause>`. */
export function errorAt(file: string, { line, column }: Position, cause: string): Error {
  return new Error(`ownkey: ${printable(`${file}:${line}:${column}: ${cause}`)}`);
}

/** The position of the character that follows `before`. */
export function positionAfter(before: string): Position {
  const lines = before.split(/\r\n|[\n\r\u2028\u2029]/);
  return { line: lines.length, column: (lines.at(-1) ?? "").length + 1 };
}

export function messageOf(error: unknown): string {
  return (error as Partial<Error> | undefined)?.message ?? String(error);
}

/** Escapes control characters, which a terminal would act on. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
