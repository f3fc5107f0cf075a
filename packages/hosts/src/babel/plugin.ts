/** The plugin for Babel: the Babel twin, with its options from Babel's config or from ours. */
import { resolve } from "node:path";
import {
  type BabelApi,
  buildId,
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
import { dependOn, keyOf, keyOfAnyConfig, noteEnvironment, withKey } from "./caches";
import type { BabelOptions } from "./types";

export function forBabel(): unknown {
  noteEnvironment();
  return withKey(ownkey, keyOfAnyConfig);
}

function ownkey(api: BabelApi, given: BabelOptions = {}, dirname = "."): object {
  function create(select: Select, key: () => string): object {
    const plugin = loadBabelTwin().createPlugin(api, select);
    return { ...plugin, post: plugin.post && withKey(plugin.post, key) };
  }

  const { config = false, ...options } = isObject(given) ? given : checked(given, "plugin");
  if (config === false) {
    checked(options, "plugin");
    return create((file, cwd) => optionsOfPlugin(options, file, cwd), buildId);
  }
  if (config !== true && (typeof config !== "string" || config === "")) {
    throw failure('"config" must be true, false or the path of a config file.');
  }

  const named = config === true ? undefined : resolve(dirname, config);
  const beside = loadConfig(dirname, options, named);
  dependOn(api, beside);
  const configs = new Map<string, Config>();
  const select: Select = (file, cwd) => {
    const main = configs.get(cwd) ?? warnOfIdleOptions(loadConfig(cwd, options, named));
    configs.set(cwd, main);
    return optionsFor(main, file);
  };
  return create(select, () => keyOf(beside));
}

type Select = Parameters<ReturnType<typeof loadBabelTwin>["createPlugin"]>[1];
