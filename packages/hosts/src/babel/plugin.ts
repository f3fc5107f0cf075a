/** The plugin for Babel: the Babel twin, with its options from Babel's config or from ours. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import {
  allConfigs,
  type BabelApi,
  checked,
  type Config,
  failure,
  isObject,
  loadBabelTwin,
  loadConfig,
  optionsFor,
  optionsOfPlugin,
  warnOfIdleOptions,
} from "../../../core/src";
import { cacheKey } from "./cache-key";
import type { BabelOptions } from "./types";

export function forBabel(): unknown {
  function ownkey(api: BabelApi, given: BabelOptions = {}, dirname = "."): object {
    const { createPlugin } = loadBabelTwin();
    const { config = false, ...options } = isObject(given) ? given : checked(given, "plugin");
    if (config === false) {
      checked(options, "plugin");
      return createPlugin(api, (file, cwd) => optionsOfPlugin(options, file, cwd));
    }
    if (config !== true && (typeof config !== "string" || config === "")) {
      throw failure('"config" must be true, false or the path of a config file.');
    }

    const named = config === true ? undefined : resolve(dirname, config);
    dependOn(api, loadConfig(dirname, options, named));
    const configs = new Map<string, Config>();
    return createPlugin(api, (file, cwd) => {
      const main = configs.get(cwd) ?? warnOfIdleOptions(loadConfig(cwd, options, named));
      configs.set(cwd, main);
      return optionsFor(main, file);
    });
  }

  let key: string | undefined;
  // Tools that cache Babel's output make their key from its config, with JSON.stringify.
  return Object.assign(ownkey, { toJSON: () => (key ??= cacheKey()) });
}

/** Has Babel set the plugin up again when a config file changes, and tell watchers to rebuild. */
function dependOn(api: BabelApi, main: Config): void {
  const files = allConfigs(main).flatMap(({ file }) => file ?? []);
  const changed = (file: string): unknown => statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  api.cache.invalidate(() => {
    const { OWNKEY_MODE, OWNKEY_OPTIONS, OWNKEY_CONFIG } = process.env;
    return [OWNKEY_MODE, OWNKEY_OPTIONS, OWNKEY_CONFIG, ...files.map(changed)].join();
  });
  // Babel has this since 7.17.
  const { addExternalDependency } = api as { addExternalDependency?(file: string): void };
  files.forEach((file) => addExternalDependency?.(file));
}
