/** The plugin for Bun: for its bundler, and for `Bun.plugin`. */
import type { BuildOptions, Loader, PluginBuild } from "esbuild";
import { readFileSync } from "node:fs";
import {
  isData,
  isInSession,
  loadConfig,
  type ProjectOptions,
  warnOfIdleOptions,
  withInlineMap,
} from "../../../core/src";
import { warnAtEnd } from "../bundlers/esbuild-unseen";
import { Guard } from "../bundlers/guard";
import { CODE_LOADERS, pathsWith } from "../bundlers/loaders";
import type { EsbuildPlugin } from "../bundlers/types";
import { type Builder, bun, hookBun, loaderOf } from "./runtime";

interface BundlersBuilder extends Builder, Pick<PluginBuild, "onEnd"> {
  /** Only the bundler gives this. */
  config?: BuildOptions;
  onResolve(
    options: { filter: RegExp },
    find: (args: { importer: string }) => { path: string },
  ): void;
}

export function forBun(options: ProjectOptions): EsbuildPlugin {
  return { name: "ownkey", setup: (builder) => setUpInBun(builder, options) };
}

export function guardThisProcess(): void {
  if (bun && !isInSession) hookBun(warnOfIdleOptions(loadConfig()));
}

/** esbuild itself can run under Bun too. */
export function isBunsBuilder(builder: object): boolean {
  return bun !== undefined && !(builder as { esbuild?: { version?: string } }).esbuild?.version;
}

export function setUpInBun(given: object, options: ProjectOptions): void {
  const builder = given as BundlersBuilder;
  if (!builder.config) return hookBun(warnOfIdleOptions(loadConfig(undefined, options)));
  const guard = new Guard(undefined, options);
  builder.onResolve({ filter: /^ownkey\/runtime$/ }, ({ importer }) => ({
    path: guard.runtimeFor(importer),
  }));

  const filter = pathsWith(Object.keys(builder.config.loader ?? {}));
  const seen = new Set<string>();
  const unseen = {
    has: (file: string): boolean =>
      !seen.has(file) && !isData(file) && !/\.html$/.test(file) && !!guard.requestFor(file),
    advice: "Exclude them, or use another bundler for them.",
  };
  warnAtEnd(
    builder,
    builder.config,
    guard,
    Number(builder.config.plugins?.length) > 1 ? unseen : undefined,
  );
  builder.onLoad({ filter, namespace: "file" }, ({ path, loader = loaderOf(path) }) => {
    seen.add(path);
    if (!CODE_LOADERS.includes(loader as Loader) || !guard.requestFor(path)) return undefined;
    const compiled = guard.script(readFileSync(path, "utf8"), path, {
      extension: `.${loader}`,
      scriptLoader: "require",
      followsMapComments: true,
    });
    return (
      compiled && {
        contents: compiled.map ? withInlineMap(compiled.code, compiled.map) : compiled.code,
        loader,
      }
    );
  });
}
