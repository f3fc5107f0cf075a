/**
 * A child process inherits the flag that loads the hook, but may start in another folder. From
 * there it must still find ownkey, the config and the cache.
 */
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { CONFIG_NAME, findUp } from "../../../core/src";
import { ENTRY, quoted, SPECIFIER, wordsOf } from "./flags";

/** Puts absolute paths into what children inherit. */
export function anchorInherited(): void {
  const { env, execArgv } = process;
  execArgv.splice(0, Infinity, ...execArgv.map(anchored));
  if (env.NODE_OPTIONS?.includes(SPECIFIER)) {
    const words = wordsOf(env.NODE_OPTIONS).map(anchored);
    env.NODE_OPTIONS = words.map((word) => (/[\s"]/.test(word) ? quoted(word) : word)).join(" ");
  }
  for (const name of ["OWNKEY_CONFIG", "OWNKEY_CACHE_DIR"]) {
    if (env[name]) env[name] = resolve(env[name]);
  }
}

function anchored(word: string, index: number, words: string[]): string {
  const flag = word === SPECIFIER ? words[index - 1] : word.split(`=${SPECIFIER}`)[0];
  if (!word.endsWith(SPECIFIER) || !/^(--import|--require|-r)$/.test(flag)) return word;
  const place = flag === "--import" ? pathToFileURL(ENTRY).href : ENTRY;
  return word.slice(0, -SPECIFIER.length) + place;
}

/** The current folder. If that is in no project, as `/` is, the folder of the main script. */
export function projectFolder(): string {
  const [cwd, script] = [process.cwd(), process.argv[1]];
  if (!script || isInProject(cwd)) return cwd;
  // A dependency must not choose how it is guarded.
  const folder = dirname(resolve(script)).replace(/[\\/]node_modules([\\/].*)?$/, "");
  return isInProject(folder) ? folder : cwd;
}

const isInProject = (folder: string): boolean =>
  [CONFIG_NAME, "node_modules"].some((name) => findUp(name, folder) !== undefined);
