/** The plugin for esbuild. */
import type { BuildOptions, Loader, OnLoadArgs, OnLoadResult, PluginBuild } from "esbuild";
import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import {
  isComponent,
  isSourceFile,
  type ProjectOptions,
  SOURCE_EXTENSIONS,
  withInlineMap,
} from "../../../core/src";
import { afterOtherLoaders } from "./esbuild-chain";
import { Guard } from "./guard";
import type { EsbuildPlugin } from "./types";

const CODE_LOADERS: readonly (Loader | undefined)[] = ["js", "jsx", "ts", "tsx"];
/** Both cases are spelt out, since older releases drop a filter's flags. */
const IN_ANY_CASE = SOURCE_EXTENSIONS.join("|").replace(/\w/g, (c) => `[${c}${c.toUpperCase()}]`);
const MAYBE_SOURCE = new RegExp(`\\.(${IN_ANY_CASE})$`);

export function forEsbuild(options: ProjectOptions): EsbuildPlugin {
  return esbuildPlugin("ownkey", (cwd) => new Guard(cwd, options));
}

export function esbuildPlugin(
  name: string,
  guardIn: (cwd: string | undefined) => Guard,
  ignores?: (filename: string) => boolean,
): EsbuildPlugin {
  function setup(build: PluginBuild): void {
    const options = build.initialOptions;
    const guard = guardIn(options.absWorkingDir);
    const covers = (file: string): boolean =>
      (isSourceFile(file) || isComponent(file)) && !ignores?.(file) && !!guard.requestFor(file);

    function guarded(path: string, code: string, loader: Loader): string | undefined {
      const compiled = guard.script(code, path, {
        extension: `.${loader}`,
        scriptLoader: "require",
        standsAlone: !options.bundle,
        followsMapComments: true,
      });
      return compiled?.map ? withInlineMap(compiled.code, compiled.map) : compiled?.code;
    }

    function afterPlugin({ path }: OnLoadArgs, loaded: OnLoadResult): OnLoadResult {
      const { contents = "", loader: given = "js" } = loaded;
      const file = path.replace(/\?vue&.*/s, "");
      const loader = given === "default" ? loaderOf(file, options) : given;
      if (!loader || !CODE_LOADERS.includes(loader) || !covers(file)) return loaded;
      const code = typeof contents === "string" ? contents : Buffer.from(contents).toString();
      return { ...loaded, contents: guarded(file, code, loader) ?? contents };
    }

    async function fromDisk(args: OnLoadArgs): Promise<OnLoadResult | undefined> {
      const loader = loaderOf(args.path, options);
      if (!loader || !CODE_LOADERS.includes(loader) || args.with?.type) return undefined;
      if (!covers(args.path)) return undefined;
      const contents = guarded(args.path, await readFile(args.path, "utf8"), loader);
      return contents === undefined ? undefined : { contents, loader };
    }

    build.onResolve({ filter: /^ownkey\/runtime$/ }, ({ importer }) => ({
      path: guard.runtimeFor(importer),
      sideEffects: false,
    }));
    afterOtherLoaders(build, name, afterPlugin, () =>
      build.onLoad({ filter: MAYBE_SOURCE, namespace: "file" }, fromDisk),
    );
  }

  return { name, setup: (build) => setup(build as PluginBuild) };
}

function loaderOf(path: string, { loader = {} }: BuildOptions): Loader | undefined {
  // The longest ending that the user has configured wins, as in esbuild.
  const [ending] = Object.keys(loader)
    .filter((key) => path.endsWith(key))
    .sort((a, b) => b.length - a.length);
  if (ending !== undefined) return loader[ending];
  // Unless one is configured, esbuild has no loader for an extension in capitals.
  const name = extname(path).replace(/^\.[cm]?/, "");
  return isSourceFile(path) ? CODE_LOADERS.find((each) => each === name) : undefined;
}
