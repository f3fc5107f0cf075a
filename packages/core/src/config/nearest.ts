/** Gives each file its nearest config, and works out how that file is compiled. */
import { dirname, join, sep } from "node:path";
import {
  type FileOptions,
  optionsUnder,
  packageOf,
  placeInPackage,
  selectionOfFile,
} from "../../../common/src";
import type { CompileRequest } from "../compile/compile";
import { exists, foldersUp, nativePath, realPathOf } from "../files/paths";
import { trialFor } from "../report/trial";
import { type Config, CONFIG_NAME, configIn } from "./config";
import { warnOfIdleOptions } from "./warnings";

/** For each main config, the config of each folder that has been asked about. */
const known = new WeakMap<Config, Map<string, Config>>();

/** The nearest config in or above the file's folder, or else the main one. */
export function configFor(main: Config, file: string): Config {
  if (!main.caller.searches || selectionOfFile(main, file)) return main;
  const configs = known.get(main) ?? new Map<string, Config>();
  known.set(main, configs);

  function at(folder: string): Config {
    const config = configs.get(folder) ?? lookUp(folder);
    configs.set(folder, config);
    return config;
  }

  function lookUp(folder: string): Config {
    const path = join(folder, CONFIG_NAME);
    if (path === main.file) return main;
    // A dependency must not choose how it is guarded.
    if (packageOf(path, main.root) === undefined && exists(path)) {
      return warnOfIdleOptions(configIn(path, main.caller));
    }
    return dirname(folder) === folder ? main : at(dirname(folder));
  }

  return at(dirname(file));
}

/** The configs in and above the main one's folder: those that an installed dependency can follow. */
export function configsAbove(main: Config): Config[] {
  const each = foldersUp(main.root).map((folder) => configFor(main, join(folder, CONFIG_NAME)));
  return [...new Set([main, ...each])];
}

/** A config knows its folder by its real path, and a host may have come there through a link. */
function asConfigsSeeIt({ root }: Config, given: string): string {
  const file = nativePath(given);
  const isPlain = file.startsWith(root + sep) || packageOf(file, root) !== undefined;
  return isPlain ? file : realPathOf(file);
}

/** The options for the file at this absolute path, or `undefined` if it is to be left alone. */
export function optionsFor(main: Config, given: string | undefined): FileOptions | undefined {
  const file = given === undefined ? given : asConfigsSeeIt(main, given);
  return optionsIn(file === undefined ? main : configFor(main, file), file);
}

function optionsIn(config: Config, file: string | undefined): FileOptions | undefined {
  const options = optionsUnder(config, file);
  const { forcedMode } = config.caller;
  return options && forcedMode ? { ...options, mode: forcedMode } : options;
}

/** All that the config says about compiling the file, or `undefined` if it is to be left alone. */
export function requestFor(main: Config, given: string): CompileRequest | undefined {
  const filename = nativePath(given);
  const file = asConfigsSeeIt(main, filename);
  const config = configFor(main, file);
  const options = optionsIn(config, file);
  if (!options) return undefined;
  const { compiler, parserPlugins, root } = config;
  const place = placeInPackage(file, root);
  const dependency = place && {
    path: place.path,
    isByPattern: selectionOfFile(config, file) === "byPattern",
    pins: config.pins.filter((pin) => pin.package === place.name && pin.file === place.path),
  };
  return {
    filename,
    options,
    compiler,
    parserPlugins,
    root,
    dependency,
    trial: trialFor(filename),
  };
}
