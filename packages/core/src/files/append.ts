/** Appends to a file from inside a user's program, which may have replaced the functions of `fs`. */
import fs from "node:fs";

const { closeSync, openSync, writeSync } = fs;

/** One write for each line: lines of several writers never mix, and none waits in a buffer. */
export function appendLine(file: string, text: string): void {
  const line = `${text}\n`;
  const written = withOpen(file, "a", (descriptor) => writeSync(descriptor, line));
  if (written < Buffer.byteLength(line)) throw new Error("the disk is full");
}

/** Given a path, Node's own shortcuts would open it through whatever `fs` has become. */
export function withOpen<Result>(
  file: string,
  flag: string,
  use: (descriptor: number) => Result,
): Result {
  const descriptor = openSync(file, flag);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
