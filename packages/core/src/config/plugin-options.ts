/** Turns a project's config files into options for a plugin that cannot read files. */
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import {
  anchored,
  type Globs,
  messageOf,
  type PluginOptions,
  type SiteSettings,
} from "../../../common/src";
import { installedPackages } from "../dependencies/installed";
import { filesWithSettings, settingsOfSites } from "../dependencies/sites";
import { checkoutOf, foldersUp } from "../files/paths";
import { pathsUnder } from "../files/walk";
import { buildId } from "../installation";
import { type Config, CONFIG_NAME, configIn } from "./config";
import { configsAbove, requestFor } from "./nearest";
import { turbopackFolders } from "./turbopack";
import { warnOfConfig } from "./warnings";

/** Plain JSON. Under it, both twins give each file the options that `optionsFor` does. */
export function pluginOptionsOf(main: Config): PluginOptions {
  const configs = allConfigs(main);
  const [first, ...workspaces] = configs.map(optionsOf);
  const sites = configs.some(({ packages }) => packages.length > 0)
    ? installedSites(main, configs)
    : [];
  const lists = { ...(workspaces.length && { workspaces }), ...(sites.length && { sites }) };
  const folders = process.env.TURBOPACK ? turbopackFolders(process.cwd()) : undefined;
  return JSON.parse(JSON.stringify({ ...first, ...lists, folders, cacheKey: buildId() }));
}

/** The sites of dependencies that have settings of their own, in the files as they are installed now. */
function installedSites(main: Config, configs: readonly Config[]): SiteSettings[] {
  const pins = configs.flatMap((config) => config.pins);
  const files = [...installedPackages(main.root)].flatMap((each) => filesWithSettings(each, pins));
  return files.flatMap((file) => {
    const request = requestFor(main, file);
    const sites = request ? settingsOfSites(readFileSync(file, "utf8"), request) : [];
    return sites.map((site) => ({ file, ...site }));
  });
}

function optionsOf(config: Config): PluginOptions & { root: string } {
  const { root, include, exclude, overrides, packages, caller } = config;
  const fromRoot = (each: Globs): readonly string[] =>
    each.base === root ? each.globs : anchored(each);
  const forced = caller.forcedMode && { mode: caller.forcedMode };
  return {
    ...config.options,
    ...forced,
    root,
    include: include && fromRoot(include),
    exclude: exclude && fromRoot(exclude),
    overrides: overrides.map(({ files, options }) => ({
      files: fromRoot(files),
      ...options,
      ...forced,
    })),
    packages,
  };
}

/** The main one, those above it, and all in its repository, since a build may take in any of them. */
export function allConfigs(main: Config): Config[] {
  if (!main.caller.searches) return [main];
  const above = configsAbove(main);
  const isProject = (folder: string): boolean =>
    ["package.json", CONFIG_NAME].some((name) => existsSync(join(folder, name)));
  const top = checkoutOf(main.root) ?? foldersUp(main.root).findLast(isProject);
  const enters = (name: string): boolean => name !== "node_modules" && !name.startsWith(".");

  const found = [...above];
  for (const path of top === undefined ? [] : pathsUnder(top, enters)) {
    if (basename(path) !== CONFIG_NAME || above.some(({ file }) => file === path)) continue;
    try {
      found.push(configIn(path, main.caller));
    } catch (error) {
      // This build may have nothing to do with that folder.
      warnOfConfig(`${messageOf(error).replace("ownkey: ", "")} That config is ignored.`);
    }
  }
  return found;
}
