/**
 * Tells the tools that cache Babel's output when ours would change. They know Babel's config, but
 * not ownkey's config files, its environment variables or its build.
 */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import {
  type BabelApi,
  BUILD_ID_FILE,
  buildId,
  cacheFolder,
  type Config,
  hashOf,
  loadConfig,
  messageOf,
  pluginOptionsOf,
  SESSION_KEY,
  warnOfVariables,
  writeAtomically,
} from "../../../core/src";

const BABEL_CONFIG = /^(\.babelrc|(babel|jest)\.config\.|package\.json$)/;
const JSON_PATH = /(?<=["'`])[^"'`\n*]+\.jsonc?(?=["'`])/g;

/** babel-jest and @babel/register make their keys with JSON.stringify, which calls `toJSON`. */
export function withKey<Given extends object>(given: Given, key: () => string): Given {
  let known: string | undefined;
  return Object.assign(given, { toJSON: () => (known ??= key() + SESSION_KEY) });
}

export function keyOf(main: Config): string {
  return hashOf(JSON.stringify(pluginOptionsOf(main)));
}

/**
 * babel-jest asks before the plugin has been given its options. So this covers every config that
 * they could name: the project's, and each JSON file that Babel's own config mentions.
 */
export function keyOfAnyConfig(): string {
  const mentioned = readdirSync(".")
    .filter((name) => BABEL_CONFIG.test(name))
    .flatMap((name) => textOf(name).match(JSON_PATH) ?? [])
    .filter((path) => !/(^|\/)(package|tsconfig)[^/]*$/.test(path));
  return hashOf(
    buildId(),
    orError(() => keyOf(loadConfig())),
    ...mentioned.map(textOf),
  );
}

/** babel-loader and webpack go by the times of the files that a plugin names. */
export function dependOn(api: BabelApi, configs: readonly Config[]): void {
  const files = configs.flatMap(({ file, pinsFile }) => [file ?? [], pinsFile].flat());
  const changed = (file: string): unknown => statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  api.cache.invalidate(() => [environment(), ...files.map(changed)].join());

  if (!existsSync(note())) writeNote("");
  noteEnvironment();
  // Babel has this since 7.17.
  const { addExternalDependency } = api as { addExternalDependency?(file: string): void };
  [...files, BUILD_ID_FILE, note()].filter(existsSync).forEach((it) => addExternalDependency?.(it));
}

/**
 * Variables such as `OWNKEY_MODE` are no files, so they are kept in one while they are set. The
 * file exists only in a project whose Babel config uses the option `config`.
 */
export function noteEnvironment(): void {
  if (!existsSync(note())) return;
  // With a full cache, the plugin is never made.
  warnOfVariables();
  if (textOf(note()) === environment()) return;
  writeNote(environment());
  // webpack's cache is read before any plugin of Babel's is loaded.
  if (environment()) process.once("exit", () => writeNote(""));
}

const note = (): string => join(cacheFolder(process.cwd()), "babel-environment");

function environment(): string {
  const { OWNKEY_MODE, OWNKEY_OPTIONS, OWNKEY_CONFIG } = process.env;
  return [OWNKEY_MODE, OWNKEY_OPTIONS, OWNKEY_CONFIG, SESSION_KEY].filter(Boolean).join("\n");
}

function writeNote(text: string): void {
  try {
    writeAtomically(note(), text);
  } catch {
    // Where nothing can be written, there is no cache to keep fresh either.
  }
}

const textOf = (file: string): string => orError(() => readFileSync(file, "utf8"));

/** If the plugin does read a bad config, it throws the error itself. */
function orError(read: () => string): string {
  try {
    return read();
  } catch (error) {
    return messageOf(error);
  }
}
