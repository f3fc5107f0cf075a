/** Exit codes, and the errors that end a command or the work on one file. */
import { getSystemErrorMap } from "node:util";
import { printable, shown } from "./terminal";

export const EXIT = { ok: 0, failed: 1, usage: 2 } as const;

/** A mistake in the arguments or in a file that steers the command. Nothing has been done. */
export class UsageError extends Error {}

/** What went wrong, in words for the user and without our own prefix. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  const system = errno === undefined ? undefined : getSystemErrorMap().get(errno);
  return system?.[1] ?? error.message.replace(/^ownkey: /, "");
}

/** Whether the error comes from the system, with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? "");
}

/** Like `causeOf`, but sure to start with the file, named as the user would type it. */
export function problemIn(file: string, error: unknown): string {
  const cause = causeOf(error);
  const name = [file, printable(file)].find((form) => cause.startsWith(`${form}:`));
  return name ? shown(file) + cause.slice(name.length) : `${shown(file)}: ${cause}`;
}
