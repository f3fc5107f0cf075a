/** Reads one ownkey.config.json, and combines it with the caller's options and the environment. */
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  checkConfigFile,
  checked,
  type Compiler,
  errorAt,
  failure,
  type FileOptions,
  invalidValue,
  messageOf,
  type ParserPlugin,
  type ProjectOptions,
  type Rules,
  rulesOf,
} from "../../../common/src";
import { expandPackages } from "../dependencies/expand";
import { PINS_NAME, readPins, type StoredPin } from "../dependencies/pins";
import { exists, findUp, nativePath, realPathOf } from "../files/paths";
import { decode } from "../text/decode";
import { locate, parseJson } from "../text/json";

export const CONFIG_NAME = "ownkey.config.json";

/** A config file cannot be read, or has a mistake. */
export class ConfigError extends Error {}

/** What applies to every config file of a project. */
export interface Caller {
  /** The folder that the globs of `options` start from. */
  cwd: string;
  options: ProjectOptions;
  /** From `OWNKEY_MODE`. It wins over everything. */
  forcedMode: FileOptions["mode"];
  /** False if the caller named a config file, which then holds for all files. */
  searches: boolean;
}

/** Plain data, so that it can be sent to a worker or hashed. */
export interface Config extends Rules {
  /** The config file that was read, if any. `root` is its folder, or else the caller's. */
  file: string | undefined;
  /** With each entry such as `"express..."` spelt out. */
  packages: readonly string[];
  writtenPackages: readonly string[];
  /** Where the pins of dependencies are stored. It need not exist. */
  pinsFile: string;
  pins: readonly StoredPin[];
  compiler: Compiler;
  parserPlugins: readonly ParserPlugin[];
  caller: Caller;
}

/**
 * The main config: that in `named`, or else the nearest in or above `cwd`. A file under another
 * config follows that one, which `configFor` finds.
 */
export function loadConfig(
  cwd: string = process.cwd(),
  options: ProjectOptions = {},
  named: string | undefined = process.env.OWNKEY_CONFIG || undefined,
): Config {
  const caller: Caller = {
    // Hosts name files by their real paths.
    cwd: realPathOf(nativePath(resolve(cwd))),
    options: { ...checked(options, "project"), ...optionsFromEnvironment() },
    forcedMode: modeFromEnvironment(),
    searches: named === undefined,
  };
  return configIn(named === undefined ? findUp(CONFIG_NAME, caller.cwd) : resolve(named), caller);
}

/** The caller's options replace the file's, name by name. The overrides of both apply. */
export function configIn(file: string | undefined, caller: Caller): Config {
  const root = file === undefined ? caller.cwd : realPathOf(dirname(file));
  // The hook reads a workspace's config late, when the program may have planted keys.
  const [stored, given] = [
    file === undefined ? {} : orConfigError(file, readConfig),
    caller.options,
  ].map((options): ProjectOptions => Object.assign(Object.create(null), options));
  const [ofFile, ofCaller] = [rulesOf(stored, root), rulesOf(given, caller.cwd)];
  const writtenPackages = given.packages ?? stored.packages ?? [];
  const pinsFile = (file === undefined && findUp(PINS_NAME, root)) || join(root, PINS_NAME);
  return {
    file,
    root,
    options: { ...ofFile.options, ...ofCaller.options },
    include: ofCaller.include ?? ofFile.include,
    exclude: ofCaller.exclude ?? ofFile.exclude,
    overrides: [...ofFile.overrides, ...ofCaller.overrides],
    packages: expandPackages(writtenPackages, root),
    writtenPackages,
    pinsFile,
    pins: exists(pinsFile) ? orConfigError(pinsFile, readPins) : [],
    compiler: given.compiler ?? stored.compiler ?? "auto",
    parserPlugins: given.parserPlugins ?? stored.parserPlugins ?? [],
    caller,
  };
}

function readConfig(file: string): ProjectOptions {
  const { text } = decode(readFileSync(file), file);
  const value = parseJson(text, file);
  const problem = checkConfigFile(value);
  if (problem) throw errorAt(file, locate(text, problem.path), problem.cause);
  return value as ProjectOptions;
}

function orConfigError<Value>(file: string, read: (file: string) => Value): Value {
  try {
    return read(file);
  } catch (cause) {
    const message = messageOf(cause);
    const isWorded = message.startsWith("ownkey: ");
    throw new ConfigError(isWorded ? message : failure(`cannot read ${file}: ${message}`).message, {
      cause,
    });
  }
}

export function optionsFromEnvironment(): ProjectOptions {
  const json = process.env.OWNKEY_OPTIONS;
  if (!json) return {};
  return checked(
    parseJson(json, "OWNKEY_OPTIONS"),
    "project",
    "OWNKEY_OPTIONS: ",
  ) as ProjectOptions;
}

function modeFromEnvironment(): FileOptions["mode"] {
  const mode = process.env.OWNKEY_MODE || undefined;
  const problem = mode && invalidValue("mode", mode);
  if (problem) throw failure(`OWNKEY_MODE: ${problem}`);
  return mode as FileOptions["mode"];
}
