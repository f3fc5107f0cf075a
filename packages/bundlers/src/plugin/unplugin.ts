/** The part of unplugin that is used here, typed without the bundlers that its own types import. */
import { createUnplugin } from "unplugin";

type Framework = "vite" | "rollup" | "rolldown" | "webpack" | "rspack" | "esbuild";

/** The host's own kind of plugin, from definitions in unplugin's form. */
export function pluginFor<Plugin>(framework: Framework, define: (meta: never) => object[]): Plugin {
  const unplugin = createUnplugin((_options, meta) => define(meta as never) as never);
  return unplugin[framework](undefined) as Plugin;
}
