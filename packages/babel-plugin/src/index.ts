/** `ownkey/babel`: adapts Babel 7 and 8 to the rewrite. */
import type { BabelFile, ConfigAPI, PluginObj, types } from "@babel/core";
import { isSelected } from "./files";
import { resolveOptions, type Options } from "./options";
import { rewriteFile } from "./rewrite";

function ownkey(api: ConfigAPI & { types: typeof types }, options?: Options): PluginObj {
  api.assertVersion("^7.12.0 || ^8.0.0");
  const settings = resolveOptions(options);
  return {
    name: "ownkey",
    // `pre` comes before every visitor, so whatever the plugin order, it sees the user's code alone.
    pre(file: BabelFile): void {
      const filename = file.opts.filename ?? undefined;
      if (!isSelected(settings, filename, file.opts.cwd ?? "")) return;
      const input = { ast: file.ast, source: file.code ?? "", filename };
      const changed = rewriteFile(input, settings, api.types.VISITOR_KEYS);
      if (changed && hasOtherPlugins(file)) file.path.scope.crawl();
    },
    visitor: {},
  };
}

/** The rewrite works on bare nodes, so other plugins need Babel's scopes worked out again. */
function hasOtherPlugins({ opts }: BabelFile): boolean {
  return (opts.plugins?.length ?? 0) > 1 || Boolean(opts.presets?.length);
}

export = ownkey;
