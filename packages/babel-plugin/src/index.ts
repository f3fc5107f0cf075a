/** `ownkey/babel`: adapts Babel 7 and 8 to the rewrite. */
import type { BabelFile, ConfigAPI, PluginObj, types } from "@babel/core";
import { isSelected } from "./files";
import { resolveOptions, type Options } from "./options";
import { rewriteFile } from "./rewrite";

function ownkey(api: ConfigAPI & { types: typeof types }, options?: Options): PluginObj {
  api.assertVersion("^7.12.0 || ^8.0.0");
  const settings = resolveOptions(options);
  const rewrite = ({ ast, code, opts }: BabelFile): boolean => {
    const filename = opts.filename ?? undefined;
    return (
      isSelected(settings, filename, opts.cwd ?? "") &&
      rewriteFile({ ast, source: code ?? "", filename }, settings, api.types.VISITOR_KEYS)
    );
  };
  return {
    name: "ownkey",
    // `pre` comes before every visitor, so in any plugin order it sees the user's code alone.
    // The rewrite works on bare nodes, so the others need Babel's scopes worked out again.
    pre(file: BabelFile): void {
      if (hasOtherPlugins(file) && rewrite(file)) file.path.scope.crawl();
    },
    visitor: {},
    // On its own it goes last, and spares Babel a walk over the guards and helpers.
    post(file: BabelFile): void {
      if (!hasOtherPlugins(file)) rewrite(file);
    },
  };
}

function hasOtherPlugins({ opts }: BabelFile): boolean {
  return (opts.plugins?.length ?? 0) > 1 || Boolean(opts.presets?.length);
}

export = ownkey;
