/**
 * esbuild has no chain of transforms: the first plugin to load a file has the last word. So that ownkey
 * neither shuts out the plugins after it nor is shut out, it lets them load first and takes their result.
 */
import type { BuildOptions, OnLoadArgs, OnLoadResult, Plugin, PluginBuild } from "esbuild";

type After = (args: OnLoadArgs, loaded: OnLoadResult) => OnLoadResult;

interface Chain {
  after: After;
  followers: Plugin[];
  atEnd(build: PluginBuild): void;
}

/** By build, since one plugin may serve several at once, and not all with ownkey. */
const chains = new WeakMap<BuildOptions, Chain>();
const wrapped = new WeakSet<Plugin>();

/** `atEnd` adds callbacks as the last plugin, since esbuild calls them in the order of their plugins. */
export function afterOtherLoaders(
  build: PluginBuild,
  ownName: string,
  after: After,
  atEnd: Chain["atEnd"],
): void {
  const { initialOptions } = build;
  const plugins = initialOptions.plugins ?? [];
  const index = plugins.findIndex(({ name }) => name === ownName);
  const followers = index === -1 ? [] : plugins.slice(index + 1);
  if (followers.length === 0) return atEnd(build);
  chains.set(initialOptions, { after, followers, atEnd });
  followers.filter((plugin) => !wrapped.has(plugin)).forEach(wrap);
}

function wrap(plugin: Plugin): void {
  wrapped.add(plugin);
  const { setup } = plugin;
  plugin.setup = async (build) => {
    const chain = chains.get(build.initialOptions);
    if (!chain?.followers.includes(plugin)) return setup(build);
    await setup({
      ...build,
      onLoad: (options, load) => build.onLoad(options, through(load, chain)),
    });
    if (plugin === chain.followers.at(-1)) chain.atEnd(build);
  };
}

type Load = Parameters<PluginBuild["onLoad"]>[1];

function through(load: Load, { after }: Chain): Load {
  return async (args) => {
    const loaded = await load(args);
    return loaded?.contents === undefined ? loaded : after(args, loaded);
  };
}
