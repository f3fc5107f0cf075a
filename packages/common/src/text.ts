/** Lines of source text, counted as JavaScript counts them. */

export interface Position {
  /** From 1. */
  line: number;
  /** From 1, in UTF-16 units. */
  column: number;
}

export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

/** The position of the character that follows `before`. */
export function positionAfter(before: string): Position {
  const lines = before.split(LINE_BREAK);
  return { line: lines.length, column: (lines.at(-1) ?? "").length + 1 };
}

/** The offset at which each line starts. */
export function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(LINE_BREAK), (match) => match.index + match[0].length)];
}

/** The index of the last of the ascending `offsets` that is at or before `offset`, or -1. */
export function lastAtOrBefore(offsets: readonly number[], offset: number): number {
  let low = 0;
  let high = offsets.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? "";
}
