/** The plugin for webpack and Rspack. It adds rules that send modules to webpack-loader.ts. */
import { join } from "node:path";
import {
  hashOf,
  isData,
  isSourceFile,
  isTypeScript,
  pluginOptionsOf,
  type ProjectOptions,
  RUNTIME,
  runtimeModule,
  SESSION_KEY,
} from "../../../core/src";
import { Guard } from "./guard";
import { ignoreInWebpack, type WebpackWithAssets } from "./ignore-list";
import type { WebpackLikePlugin } from "./types";
import type { LoaderOptions } from "./webpack-loader";
import { isUnparsed, type NoParse, withoutLoader } from "./webpack-no-parse";

/** The parts of the bundlers' interfaces that are used here. */
type Compiler = WebpackWithAssets & {
  context: string;
  rspack?: object;
  hooks: { finishMake: { tap(options: object, listener: (done: Compilation) => void): void } };
  options: {
    resolve: { alias?: object | object[] | false };
    module: { rules: object[]; noParse?: NoParse };
    cache?: Cache;
    experiments?: { cache?: Cache };
  };
};
interface Compilation {
  modules: Iterable<Module>;
  moduleGraph: { getIssuer(module: Module): Module | null };
}
interface Module {
  identifier(): string;
  userRequest?: string;
  resource?: string;
}
type Cache = boolean | { type?: string; version?: string };
interface Resource {
  resource?: string | null;
  resourceQuery?: string;
}

const LOADER = join(__dirname, "webpack-loader.js");

const TAKES = {
  pre: (file: string): boolean => isSourceFile(file) || file.endsWith(".vue"),
  post: (file: string): boolean => isTypeScript(file) || !(isSourceFile(file) || isData(file)),
};

export function forWebpack(options: ProjectOptions): WebpackLikePlugin {
  function apply(compiler: Compiler): void {
    const guard = new Guard(compiler.context, options);
    const { module } = compiler.options;
    const { noParse } = module;
    if (noParse) module.noParse = withoutLoader(noParse, LOADER);
    for (const stage of ["pre", "post"] as const) {
      module.rules.unshift({
        enforce: stage,
        use: (resource: Resource) => loadersFor(guard, stage, resource, noParse),
      });
    }
    addAlias(compiler);
    ignoreInWebpack(compiler);
    versionCache(compiler, guard);
    // Later, the bundler merges modules, and external ones with them.
    compiler.hooks.finishMake.tap({ name: "ownkey", stage: 100 }, (done) => {
      const externals = externalsOf(done);
      guard.warnOfExternals(() => externals);
      if (externals.some(([request]) => request === RUNTIME)) guard.warnOfExternalRuntime();
    });
  }
  return { apply: (compiler) => apply(compiler as Compiler) };
}

/**
 * The options are plain JSON, which thread-loader can send to its workers. `ident` stands for them
 * in the module's name, so it keys the cache and goes into content hashes.
 */
function loadersFor(
  guard: Guard,
  stage: LoaderOptions["stage"],
  { resource, resourceQuery = "" }: Resource,
  noParse: NoParse | undefined,
): object[] {
  // svelte-loader asks for a component's styles under the component's name.
  if (!resource || resourceQuery.startsWith("?cssPath=")) return [];
  const file = resource.replace(/\?.*/s, "").replace(/[\0\u200B]/g, "");
  const found = TAKES[stage](file) && guard.requestFor(file);
  if (!found) return [];

  const standsAlone = isUnparsed(noParse, file + resourceQuery);
  const ident = `ownkey-${stage}-${guard.cacheKeyFor(file)}${standsAlone ? "-alone" : ""}`;
  const given = { stage, standsAlone, request: { ...found, filename: undefined } };
  return [{ loader: LOADER, ident, options: given satisfies LoaderOptions }];
}

function externalsOf({ modules, moduleGraph }: Compilation): [string, string][] {
  return [...modules]
    .filter((each) => each.identifier().startsWith("external "))
    .map((each) => [each.userRequest ?? "", moduleGraph.getIssuer(each)?.resource ?? ""]);
}

/** One copy of the helpers, found even from a dependency that cannot see ownkey. */
function addAlias({ options: { resolve } }: Compiler): void {
  resolve.alias = Array.isArray(resolve.alias)
    ? [...resolve.alias, { name: RUNTIME, alias: runtimeModule("index"), onlyModule: true }]
    : { ...resolve.alias, [`${RUNTIME}$`]: runtimeModule("index") };
}

/** Rspack restores modules from its persistent cache without asking the rules again. */
function versionCache({ options }: Compiler, { config }: Guard): void {
  for (const cache of [options.cache, options.experiments?.cache]) {
    if (typeof cache !== "object" || cache.type !== "persistent") continue;
    const key = hashOf(
      JSON.stringify(pluginOptionsOf(config)).replaceAll(config.root, "") + SESSION_KEY,
    );
    cache.version = `${cache.version ?? ""}ownkey-${key.slice(0, 12)}`;
  }
}
