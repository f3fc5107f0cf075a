/** The plugin for esbuild. */
import type { BuildOptions, Loader, OnLoadArgs, OnLoadResult, PluginBuild } from "esbuild";
import { readFile } from "node:fs/promises";
import { extname, resolve } from "node:path";
import { isData, isSourceFile, type ProjectOptions, withInlineMap } from "../../../core/src";
import { isBunsBuilder, setUpInBun } from "../bun/plugin";
import { afterOtherLoaders } from "./esbuild-chain";
import { warnAtEnd } from "./esbuild-unseen";
import { Guard, type Scope } from "./guard";
import { ignoreInEsbuild } from "./ignore-list";
import { CODE_LOADERS, pathsWith } from "./loaders";
import type { EsbuildPlugin } from "./types";

export function forEsbuild(options: ProjectOptions): EsbuildPlugin {
  const { name, setup } = esbuildPlugin("ownkey", (cwd) => new Guard(cwd, options));
  // Bun takes esbuild's plugins, but gives them less.
  return {
    name,
    setup: (build) => (isBunsBuilder(build) ? setUpInBun(build, options) : setup(build)),
  };
}

export function esbuildPlugin(
  name: string,
  guardIn: (cwd: string | undefined) => Guard,
  { ignores, isPartial }: Scope = {},
): EsbuildPlugin {
  function setup(build: PluginBuild): void {
    const options = build.initialOptions;
    const guard = guardIn(options.absWorkingDir);
    const covers = (file: string): boolean =>
      !isData(file) && !ignores?.(file) && !!guard.requestFor(file);
    const seen = new Set<string>();

    function guarded(path: string, code: string | Uint8Array, loader?: Loader): string | undefined {
      if (!CODE_LOADERS.includes(loader) || !covers(path)) return undefined;
      const compiled = guard.script(Buffer.from(code).toString(), path, {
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
      seen.add(file);
      const loader = given === "default" ? loaderOf(file, options) : given;
      return { ...loaded, contents: guarded(file, contents, loader) ?? contents };
    }

    async function fromDisk(args: OnLoadArgs): Promise<OnLoadResult | undefined> {
      const loader = loaderOf(args.path, options);
      seen.add(args.path);
      if (!CODE_LOADERS.includes(loader) || args.with?.type || !covers(args.path)) return undefined;
      const contents = guarded(args.path, await readFile(args.path), loader);
      return contents === undefined ? undefined : { contents, loader };
    }

    const { stdin, absWorkingDir = "." } = options;
    if (stdin) {
      const path = resolve(absWorkingDir, stdin.resolveDir ?? ".", stdin.sourcefile ?? "<stdin>");
      const contents = guarded(path, stdin.contents, stdin.loader ?? "js");
      seen.add(path);
      if (contents !== undefined) options.stdin = { ...stdin, contents };
    }
    build.onResolve({ filter: /^ownkey\/runtime$/ }, ({ importer }) => ({
      path: guard.runtimeFor(importer),
      sideEffects: false,
    }));
    afterOtherLoaders(build, name, afterPlugin, (last) =>
      last.onLoad(
        { filter: pathsWith(Object.keys(options.loader ?? {})), namespace: "file" },
        fromDisk,
      ),
    );
    if (isPartial) return;
    ignoreInEsbuild(build);
    const unseen = {
      has: (file: string): boolean => !seen.has(file) && covers(file),
      advice: "Put ownkey first, or exclude them.",
    };
    warnAtEnd(build, options, guard, options.plugins?.[0]?.name === name ? undefined : unseen);
  }

  return { name, setup: (build) => setup(build as PluginBuild) };
}

function loaderOf(path: string, { loader = {} }: BuildOptions): Loader | undefined {
  // The longest ending that the user has configured wins, as in esbuild.
  const [ending] = Object.keys(loader)
    .filter((key) => (key === "" ? extname(path) === "" : path.endsWith(key)))
    .sort((a, b) => b.length - a.length);
  if (ending !== undefined) return loader[ending];
  if (extname(path) === "") return "js";
  // Unless one is configured, esbuild has no loader for an extension in capitals.
  const name = extname(path).replace(/^\.[cm]?/, "");
  return isSourceFile(path) ? CODE_LOADERS.find((each) => each === name) : undefined;
}
