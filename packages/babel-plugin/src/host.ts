/** Adapts Babel 7 and 8 to the rewrite. */
import type { BabelFile, ConfigAPI, PluginObj, PluginPass, types } from "@babel/core";
import type { GuardedSite, Loader, Pin, Settings } from "../../common/src";
import { rewriteFile, type Rewritten } from "./rewrite";

export type BabelApi = ConfigAPI & { types: typeof types };

type State = PluginPass & { rewritten?: Rewritten };

/** What the plugin asks of its caller, and tells it. */
export interface Steering {
  /** Nothing for a file that is to be left alone. */
  settingsFor(
    filename: string | undefined,
    cwd: string,
    source: string,
    file: BabelFile,
  ): (Settings & { scriptLoader?: Loader; sent?: readonly string[] }) | undefined;
  pinsFor(filename: string, source: string): readonly Pin[];
  onRewritten(filename: string, sites: GuardedSite[]): void;
}

export function createPlugin(api: BabelApi, steering: Steering): PluginObj<State> {
  api.assertVersion("^7.12.0 || ^8.0.0");
  function rewrite(file: BabelFile): Rewritten | undefined {
    const { ast, code, opts } = file;
    const [source, filename] = [code ?? "", opts.filename ?? undefined];
    const settings = steering.settingsFor(filename, opts.cwd ?? "", source, file);
    if (!settings) return undefined;
    const { scriptLoader, sent, runtime } = settings;
    const pins = filename === undefined ? [] : steering.pinsFor(filename, source);
    const input = { ast, source, filename, pins, sent, scriptLoader, keys: api.types.VISITOR_KEYS };
    const mustInline = runtime !== undefined && isRunWhileCompiled(file);
    const rewritten = rewriteFile(
      input,
      mustInline ? { ...settings, helpers: "inline" } : settings,
    );
    if (filename !== undefined) steering.onRewritten(filename, rewritten?.outcome.sites ?? []);
    return rewritten;
  }
  return {
    name: "ownkey",
    // `pre` comes before every visitor, so in any plugin order it sees the user's code alone.
    // The rewrite works on bare nodes, so the others need Babel's scopes worked out again.
    pre(file: BabelFile): void {
      if (!hasOtherPlugins(file)) return;
      this.rewritten = rewrite(file);
      if (isRunWhileCompiled(file)) this.rewritten?.addInlineHelpers(file.ast.program);
      if (this.rewritten) file.path.scope.crawl();
    },
    visitor: {
      Program: {
        exit({ node }, { file, rewritten }): void {
          if (wrapsModules(file)) rewritten?.addInlineHelpers(node);
        },
      },
    },
    // The inline helpers are ES5 and come last, so no other plugin compiles, counts or sees them.
    // On its own the whole rewrite comes last, which spares Babel a walk over the guards.
    post(file: BabelFile): void {
      const rewritten = hasOtherPlugins(file) ? this.rewritten : rewrite(file);
      rewritten?.addInlineHelpers(file.ast.program);
      rewritten?.finish();
    },
  };
}

function hasOtherPlugins({ opts }: BabelFile): boolean {
  return (opts.plugins?.length ?? 0) > 1 || Boolean(opts.presets?.length);
}

/** AMD, UMD and SystemJS put the file in a function. Helpers added after that would be globals. */
function wrapsModules(file: BabelFile): boolean {
  const notes = file as unknown as { get(key: string): unknown };
  return (notes.get("@babel/plugin-transform-modules-*") ?? "commonjs") !== "commonjs";
}

/** babel-plugin-preval and babel-plugin-codegen run such a file, so it needs its helpers at once. */
function isRunWhileCompiled({ ast }: BabelFile): boolean {
  return ast.comments?.some(({ value }) => /^\s*@(preval|codegen)\b/.test(value)) ?? false;
}
