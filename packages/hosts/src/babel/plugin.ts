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
  type PluginOptions,
  requestFor,
  sentByOthers,
  type SiteSettings,
  settingsOfSites,
  sitesOfPlugin,
  type Steering,
  trialFor,
  warnOfIdleOptions,
  withDefaults,
} from "../../../core/src";
import { serving } from "../watch/babel";
import { type Reach, reachOf } from "../reach/babel";
import { type Selection, selectionIn } from "../reach/unreached";
import { sharedHelpers } from "./bundlers";
import { dependOn, keyOf, keyOfAnyConfig, noteEnvironment, withKey } from "./caches";
import type { BabelOptions } from "./types";

export function forBabel(): unknown {
  noteEnvironment();
  return withKey(ownkey, keyOfAnyConfig);
}

/** What the plugin's options say, in a build that runs in one folder. */
interface Project {
  selection: Selection | undefined;
  optionsFor(file: string | undefined): FileOptions | undefined;
  sitesIn(file: string | undefined, source: string): SiteSettings[] | undefined;
}

function ownkey(api: BabelApi, given: BabelOptions = {}, dirname = "."): object {
  function create(projectIn: (cwd: string) => Project, key: () => string): object {
    const projects = new Map<string, Project & { reach: Reach | undefined }>();
    const settingsFor: Steering["settingsFor"] = (file, cwd, source, babelFile) => {
      let project = projects.get(cwd);
      if (!project) {
        const found = projectIn(cwd);
        project = { ...found, reach: reachOf(found.selection, babelFile.opts.caller?.name) };
        projects.set(cwd, project);
      }
      if (file !== undefined) project.reach?.see(file, babelFile, api.types);
      const found = project.optionsFor(file);
      if (!found) return undefined;
      const shared = file && !found.helpers && sharedHelpers(file, babelFile.opts, given.runtime);
      const sent = file ? sentByOthers(file, cwd) : [];
      return { ...withDefaults(found, project.sitesIn(file, source)), ...shared, sent };
    };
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
    return create((cwd) => fromOptions(options, cwd), buildId);
  }
  if (config !== true && (typeof config !== "string" || config === "")) {
    throw failure('"config" must be true, false or the path of a config file.');
  }

  const named = config === true ? undefined : resolve(dirname, config);
  const beside = loadConfig(dirname, options, named);
  dependOn(api, allConfigs(beside));
  return create(
    (cwd) => fromConfig(warnOfIdleOptions(loadConfig(cwd, options, named))),
    () => keyOf(beside),
  );
}

function fromOptions(options: PluginOptions, cwd: string): Project {
  // Under `ownkey run` nothing may be enforced, whatever Babel's config says.
  const forced = isInSession && { mode: process.env.OWNKEY_MODE as FileOptions["mode"] };
  const takes = (file: string): boolean => !!optionsOfPlugin(options, file, cwd);
  return {
    selection: options.packages?.length ? { root: options.root ?? cwd, takes } : undefined,
    optionsFor(file) {
      const found = optionsOfPlugin(options, file, cwd);
      return found && { ...found, ...forced };
    },
    sitesIn: (file) => sitesOfPlugin(options, file),
  };
}

function fromConfig(main: Config): Project {
  return {
    selection: selectionIn(main),
    optionsFor: (file) => optionsFor(main, file),
    sitesIn(file, source) {
      const request = file === undefined ? undefined : requestFor(main, file);
      return request && settingsOfSites(source, request);
    },
  };
}
