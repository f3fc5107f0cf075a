/** Exit codes, and the errors that end a command or the work on one file. */
import { causeOf, printable } from "../../core/src";
import { shown } from "./terminal";

export const EXIT = { ok: 0, failed: 1, usage: 2 } as const;

/** A mistake in the arguments or in a file that steers the command. Nothing has been done. */
export class UsageError extends Error {}

/** The command cannot go on. */
export class Stop extends Error {
  constructor(
    message: string,
    readonly exitCode: number = EXIT.failed,
  ) {
    super(message);
  }
}

/** Like `causeOf`, but sure to start with the file, named as the user would type it. */
export function problemIn(file: string, error: unknown): string {
  const cause = causeOf(error);
  if (cause.startsWith(`${shown(file)} `)) return cause;
  const name = [file, printable(file)].find((form) => cause.startsWith(`${form}:`));
  return name ? shown(file) + cause.slice(name.length) : `${shown(file)}: ${cause}`;
}
