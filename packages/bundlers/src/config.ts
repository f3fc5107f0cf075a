/** Finds and reads ownkey.config.json, and works out the options for one file. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CHOICES, invalidValue } from "../../babel-plugin/src/options";
import { decode } from "./decode";
import { errorAt, messageOf, printable } from "./errors";
import { findUp } from "./installation";
import { locate, parseJson } from "./json";
import { lazy } from "./lazy";
import {
  checkConfigFile,
  checkOptions,
  type Compiler,
  type FileOptions,
  type ProjectOptions,
} from "./project-options";

export const CONFIG_NAME = "ownkey.config.json";

const loadMatcher = lazy<typeof import("../../babel-plugin/src/files")>(
  "../../babel-plugin/src/files",
);

/** Globs, and the folder that they start from. */
interface Globs {
  globs: readonly string[];
  base: string;
}

/** Plain data, so that it can be sent to a worker or hashed. */
export interface Config {
  /** The config file that was read, if any. */
  file: string | undefined;
  /** The folder of that file, or else the one that the search started from. */
  root: string;
  compiler: Compiler;
  packages: readonly string[];
  include: Globs | undefined;
  exclude: Globs | undefined;
  options: FileOptions;
  /** Applied in order, after `options`. */
  overrides: { files: Globs; options: FileOptions }[];
  /** From `OWNKEY_MODE`. It wins over everything. */
  forcedMode: FileOptions["mode"];
}

/**
 * Reads the file that `OWNKEY_CONFIG` names, or else the nearest config file in or above `cwd`.
 * The caller's options replace the file's, name by name, and `OWNKEY_OPTIONS` replaces both;
 * the file's overrides still apply. Globs start from the file's folder if written there, else `cwd`.
 */
export function loadConfig(cwd: string = process.cwd(), options: ProjectOptions = {}): Config {
  const given = { ...checkedOptions(options), ...optionsFromEnvironment() };

  // Hosts name files by their real paths.
  const start = existsSync(cwd) ? realpathSync(cwd) : resolve(cwd);
  const file = process.env.OWNKEY_CONFIG
    ? resolve(process.env.OWNKEY_CONFIG)
    : findUp(CONFIG_NAME, start);
  const stored = file === undefined ? {} : readConfig(file);
  const root = file === undefined ? start : realpathSync(dirname(file));

  const globs = (name: "include" | "exclude"): Globs | undefined => {
    const written = given[name] ?? stored[name];
    if (written === undefined) return undefined;
    return { globs: [written].flat(), base: given[name] ? start : root };
  };
  return {
    file,
    root,
    compiler: given.compiler ?? stored.compiler ?? "auto",
    packages: given.packages ?? stored.packages ?? [],
    include: globs("include"),
    exclude: globs("exclude"),
    options: { ...fileOptions(stored), ...fileOptions(given) },
    overrides: [...overridesOf(stored, root), ...overridesOf(given, start)],
    forcedMode: modeFromEnvironment(),
  };
}

/** The options for the file at this absolute path, or `undefined` if it is to be left alone. */
export function optionsFor(config: Config, filename: string): FileOptions | undefined {
  const matches = ({ globs, base }: Globs): boolean =>
    loadMatcher().matchesAny(globs, filename, base);

  // Naming a package is enough: `include` describes the project's own files.
  const dependency = packageOf(filename, config.root);
  const wanted =
    dependency === undefined
      ? !config.include || matches(config.include)
      : config.packages.includes(dependency);
  if (!wanted || (config.exclude && matches(config.exclude))) return undefined;

  return Object.assign(
    { ...config.options },
    ...config.overrides.filter(({ files }) => matches(files)).map(({ options }) => options),
    config.forcedMode && { mode: config.forcedMode },
  );
}

/** The dependency that holds this file. A project that itself lies in node_modules is not one. */
export function packageOf(filename: string, root: string): string | undefined {
  const [path, base] = [filename, join(root, "/")].map((text) => text.replaceAll("\\", "/"));
  const inside = path.startsWith(base) ? path.slice(base.length - 1) : path;
  return /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/s.exec(inside)?.[1];
}

function readConfig(file: string): ProjectOptions {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (cause) {
    throw new Error(`ownkey: ${printable(`cannot read ${file}: ${messageOf(cause)}`)}`, { cause });
  }
  const { text } = decode(bytes, file);
  const value = parseJson(text, file);
  const problem = checkConfigFile(value);
  if (problem) throw errorAt(file, locate(text, problem.path), problem.cause);
  return value as ProjectOptions;
}

function overridesOf({ overrides = [] }: ProjectOptions, base: string): Config["overrides"] {
  return overrides.map((override) => ({
    files: { globs: [override.files].flat(), base },
    options: fileOptions(override),
  }));
}

function fileOptions(options: FileOptions): FileOptions {
  return Object.fromEntries(
    Object.entries(options).filter(
      ([name, value]) =>
        (Object.hasOwn(CHOICES, name) || name === "senders") && value !== undefined,
    ),
  );
}

export function checkedOptions(options: unknown, origin = ""): ProjectOptions {
  const problem = checkOptions(options);
  if (problem) throw new Error(`ownkey: ${origin}${printable(problem.cause)}`);
  return options as ProjectOptions;
}

function optionsFromEnvironment(): ProjectOptions {
  const json = process.env.OWNKEY_OPTIONS;
  return json ? checkedOptions(parseJson(json, "OWNKEY_OPTIONS"), "OWNKEY_OPTIONS: ") : {};
}

function modeFromEnvironment(): FileOptions["mode"] {
  const mode = process.env.OWNKEY_MODE || undefined;
  const problem = mode && invalidValue("mode", mode);
  if (problem) throw new Error(`ownkey: OWNKEY_MODE: ${problem}`);
  return mode as FileOptions["mode"];
}
