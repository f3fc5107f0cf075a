/**
 * `env -i node test.js` leaves ownkey no way in, and in a shell script or a makefile no process of
 * ours sees that line. An `env` at the front of the PATH notes it, so that it can be named.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SESSION_PROGRAMS } from "../../../core/src";
import { quoteForShell } from "./shim";

const REAL = "/usr/bin/env";
const NOTES = "cleared.txt";
const RUNS_SCRIPTS =
  /[\s/](node|nodejs|bun|npm|npx|pnpm|yarn|node_modules\/\S+)(?! +(-v|--version)\b)(\s|$)/;

/** Starts new notes in a session's folder, whose programs are on the PATH. */
export function noteClearing(folder: string): void {
  const notes = join(folder, NOTES);
  writeFileSync(notes, "");
  if (!existsSync(REAL)) return;
  const script = `#!/bin/sh
case $1 in -|-i*|--ignore-environment) printf 'env %s\\n' "$*" 2>/dev/null >> ${quoteForShell(notes)} ;; esac
exec ${REAL} "$@"
`;
  writeFileSync(join(folder, SESSION_PROGRAMS, "env"), script, { mode: 0o755 });
}

/** Those that ran JavaScript, and did not hand the session on by themselves. */
export function clearedCommands(folder: string): string[] {
  return readFileSync(join(folder, NOTES), "utf8")
    .split("\n")
    .filter((line) => RUNS_SCRIPTS.test(line) && !line.includes("OWNKEY_SESSION="));
}
