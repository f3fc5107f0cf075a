/**
 * Scripts such as `NODE_OPTIONS=--experimental-vm-modules jest` drop the preload, and a run would
 * find nothing. A `node` at the front of the PATH puts it back. Windows has no such shim.
 */
import { existsSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { entryFile, SESSION_PROGRAMS } from "../../../core/src";

/** As it stands in NODE_OPTIONS. */
export const PRELOAD = `--require "${entryFile("watch").replace(/["\\]/g, "\\$&")}"`;

/** As it stands in BUN_OPTIONS. Bun takes no path with a space there, and ownkey's own may have one. */
export function bunPreload(folder: string): string {
  const file = join(folder, "watch.cjs");
  writeFileSync(file, `require(${JSON.stringify(entryFile("watch"))});\n`);
  return /\s/.test(file) ? "" : `--preload=${file}`;
}

/** The same environment with the shim, which is written into `folder`. */
export function withShim(
  folder: string,
  env: NodeJS.ProcessEnv,
  preload = PRELOAD,
): NodeJS.ProcessEnv {
  const { PATH = "" } = env;
  if (process.platform === "win32") return env;
  const programs = join(folder, SESSION_PROGRAMS);
  mkdirSync(programs, { recursive: true });
  if (leadsToThisNode(PATH))
    writeFileSync(join(programs, "node"), script(preload), { mode: 0o755 });
  return { ...env, PATH: programs + delimiter + PATH };
}

/**
 * If the PATH leads to another `node`, that may be a version manager, and the shim must not bypass
 * it.
 */
function leadsToThisNode(path: string): boolean {
  const candidates = path.split(delimiter).map((folder) => join(folder, "node"));
  const first = candidates.find((file) => existsSync(file));
  return first !== undefined && realpathSync(first) === realpathSync(process.execPath);
}

function script(preload: string): string {
  return `#!/bin/sh
preload=${quoteForShell(preload)}
case $NODE_OPTIONS in *"$preload"*) ;; *) export NODE_OPTIONS="$NODE_OPTIONS $preload" ;; esac
exec ${quoteForShell(process.execPath)} "$@"
`;
}

export function quoteForShell(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** One word of a command that the user can paste. */
export function asArgument(word: string): string {
  if (/^[\w./\\:@=,-]+$/.test(word)) return word;
  return process.platform === "win32" ? `"${word}"` : quoteForShell(word);
}
