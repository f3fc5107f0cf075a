/** Turns a project's config files into options for a plugin that cannot read files. */
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { anchored, type Globs, messageOf, type PluginOptions } from "../../../common/src";
import { checkoutOf, foldersUp } from "../files/paths";
import { pathsUnder } from "../files/walk";
import { buildId } from "../installation";
import { type Config, CONFIG_NAME, configIn } from "./config";
import { configsAbove } from "./nearest";
import { warnOnce } from "./warnings";

/** Plain JSON. Under it, both twins give each file the options that `optionsFor` does. */
export function pluginOptionsOf(main: Config): PluginOptions {
  const [first, ...workspaces] = allConfigs(main).map(optionsOf);
  const all = { ...first, ...(workspaces.length && { workspaces }), cacheKey: buildId() };
  return JSON.parse(JSON.stringify(all));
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
      warnOnce(`${messageOf(error).replace("ownkey: ", "")} That config is ignored.`);
    }
  }
  return found;
}
