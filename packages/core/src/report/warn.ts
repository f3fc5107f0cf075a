/** Warnings from inside a build or a running program. */
import { writeSync } from "node:fs";
import { printable } from "../../../common/src";
import { isInSession, logToSession } from "./session";

const said = new Set<string>();

/** Says each message once. Under `ownkey run`, that says it once for all processes, at the end. */
export function warn(message: string): void {
  if (said.has(message)) return;
  said.add(message);
  if (isInSession) return logToSession({ kind: "warning", message });
  try {
    // Not `process.stderr`, which a thread of Node's hooks cannot flush while the program waits.
    writeSync(2, `ownkey: ${printable(message)}\n`);
  } catch {
    // Nobody is reading.
  }
}

/** `refusal` is the error that a file would have been, had its package been named. */
export const leftUnguarded = (refusal: string): string =>
  `${refusal.replace(/^ownkey: /, "")} The file is left unguarded.`;
