/** The plugin for Babel: the Babel twin, with its options from Babel's config or from ours. */
import { resolve } from "node:path";
import {
  allConfigs,
  type BabelApi,
  buildId,
  checked,
  type Config,
  failure,
  type FileOptions,
  isInSession,
  isObject,
  loadBabelTwin,
  loadConfig,
  logCompiled,
  optionsFor,
  optionsOfPlugin,
  pinsFor,
  requestFor,
  settingsOfSites,
  sitesOfPlugin,
  type Steering,
  trialFor,
  warnOfIdleOptions,
  withDefaults,
} from "../../../core/src";
import { serving } from "../watch/babel";
import { dependOn, keyOf, keyOfAnyConfig, noteEnvironment, withKey } from "./caches";
import type { BabelOptions } from "./types";

export function forBabel(): unknown {
  noteEnvironment();
  return withKey(ownkey, keyOfAnyConfig);
}

function ownkey(api: BabelApi, given: BabelOptions = {}, dirname = "."): object {
  function create(settingsFor: Steering["settingsFor"], key: () => string): object {
    const plugin = loadBabelTwin().createPlugin(api, {
      settingsFor,
      // Babel counts a byte-order mark in its offsets.
      pinsFor: (file, source) =>
        pinsFor(source, trialFor(file)).map((pin) => ({
          ...pin,
          start: pin.start + Number(source.startsWith("\uFEFF")),
        })),
      onRewritten: logCompiled,
    });
    return { ...serving(plugin), post: plugin.post && withKey(plugin.post, key) };
  }

  const { config = false, ...options } = isObject(given) ? given : checked(given, "plugin");
  if (config === false) {
    checked(options, "plugin");
    if (isInSession) dependOn(api, []);
    // Under `ownkey run` nothing may be enforced, whatever Babel's config says.
    const forced = isInSession && { mode: process.env.OWNKEY_MODE as FileOptions["mode"] };
    return create((file, cwd) => {
      const found = optionsOfPlugin(options, file, cwd);
      return found && withDefaults({ ...found, ...forced }, sitesOfPlugin(options, file));
    }, buildId);
  }
  if (config !== true && (typeof config !== "string" || config === "")) {
    throw failure('"config" must be true, false or the path of a config file.');
  }

  const named = config === true ? undefined : resolve(dirname, config);
  const beside = loadConfig(dirname, options, named);
  dependOn(api, allConfigs(beside));
  const configs = new Map<string, Config>();
  const select: Steering["settingsFor"] = (file, cwd, source) => {
    const main = configs.get(cwd) ?? warnOfIdleOptions(loadConfig(cwd, options, named));
    configs.set(cwd, main);
    const request = file === undefined ? undefined : requestFor(main, file);
    const found = file === undefined ? optionsFor(main, file) : request?.options;
    return found && withDefaults(found, request && settingsOfSites(source, request));
  };
  return create(select, () => keyOf(beside));
}
