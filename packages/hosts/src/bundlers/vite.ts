/** The plugins for Vite: its build, its dev server, and the side builds of both. */
import { resolve } from "node:path";
import {
  buildId,
  configsAbove,
  hashOf,
  isInSession,
  packageOf,
  type ProjectOptions,
} from "../../../core/src";
import { esbuildPlugin } from "./esbuild";
import { Guard } from "./guard";
import { rollupPlugins } from "./rollup";
import {
  type Context,
  type Host,
  hooksFor,
  onRolldown,
  type OtherPlugin,
  splitId,
} from "./rollup-hooks";
import { appTemplateOf, svelteKitIn } from "./sveltekit";
import type { RollupLikePlugin } from "./types";
import {
  hookThisServer,
  hookVitestWorkers,
  serverPackages,
  type VitestConfig,
} from "./vite-server";

type KeyGenerator = (module: { id: string }) => string | false;

interface VitestContext {
  project: { config: VitestConfig };
  defineCacheKeyGenerator?(generator: KeyGenerator): void;
  experimental_defineCacheKeyGenerator?(generator: KeyGenerator): void;
}

interface ResolvedConfig {
  command: "build" | "serve";
  root: string;
  cacheDir: string;
  plugins: readonly OtherPlugin[];
}

export function forVite(options: ProjectOptions): RollupLikePlugin[] {
  let guard: Guard | undefined;
  let resolved: ResolvedConfig | undefined;
  const host: Host = {
    guard: () => (guard ??= new Guard(undefined, options)),
    plugins: () => resolved?.plugins ?? [],
    // What is pre-bundled was guarded on its way there.
    ignores: (filename) => resolved !== undefined && filename.startsWith(`${resolved.cacheDir}/`),
    isDevServer: () => resolved?.command !== "build",
  };

  function config(
    this: Context | undefined,
    { root = "." }: { root?: string },
    env?: { command: string },
  ): object {
    guard = new Guard(resolve(root), options);
    return additions(guard, onRolldown(this), resolve(root), env?.command === "build");
  }

  function configResolved(final: ResolvedConfig): void {
    resolved = final;
    // SvelteKit never calls that hook, and complains of each plugin that has it.
    if (svelteKitIn(final.plugins)) delete forPages.transformIndexHtml;
  }

  /** Vitest's cache on disk knows a plugin by its name alone. */
  function configureVitest(context: VitestContext): void {
    hookVitestWorkers(host.guard().config, context.project.config);
    const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
    // `ownkey run` counts the files as they are compiled, so `false` keeps them out of the cache.
    define?.(({ id }) => !isInSession && host.guard().cacheKeyFor(splitId(id)[0]));
  }

  function beforeServerCode(_id: string, { ssr }: { ssr?: boolean } = {}): void {
    if (ssr && !process.env.VITEST) hookThisServer(host.guard().config);
  }

  const forPages: { name: string } & Record<string, unknown> = {
    name: "ownkey:pages",
    enforce: "pre",
    buildStart(): void {
      const svelteKit = svelteKitIn(host.plugins());
      if (resolved && svelteKit)
        host.guard().unguardedPage(appTemplateOf(svelteKit, resolved.root));
    },
    transformIndexHtml: {
      order: "pre",
      handler: (html: string, { filename }: { filename: string }): string =>
        host.guard().page(html, filename),
    },
  };

  // With `order: "post"` the late hook would also come after Vite has resolved the imports.
  const { early, late } = hooksFor(host, undefined);
  const plugins = [
    {
      name: "ownkey",
      enforce: "pre",
      ...early,
      config,
      configResolved: { order: "pre", handler: configResolved },
      configureVitest,
    },
    forPages,
    { name: "ownkey:server", enforce: "pre", apply: "serve", load: beforeServerCode },
    { name: "ownkey:late", enforce: "post", ...late },
  ];
  return plugins;
}

/** Vite builds workers and pre-bundles dependencies with other lists of plugins than the user's. */
function additions(guard: Guard, rolldown: boolean, root: string, isBuild: boolean): object {
  const optimizer = (): object => (guard.selection ? optimizerOptions(guard, rolldown) : {});
  const { bundled, preBundled } = serverPackages(guard.config, root, isBuild);
  return {
    worker: { plugins: () => rollupPlugins("ownkey", () => guard) },
    optimizeDeps: optimizer(),
    ssr: {
      // Node would load an external package untouched, and a server should not need ownkey installed.
      noExternal: ["ownkey", ...bundled],
      optimizeDeps: { ...optimizer(), include: preBundled },
    },
  };
}

function optimizerOptions(guard: Guard, rolldown: boolean): object {
  // The search for dependencies runs these on the project's files too.
  const ignores = (filename: string): boolean => !isDependency(guard, filename);
  // Vite pre-bundles again when the name of one of these plugins changes.
  const name = `ownkey-${hashOf(buildId(), JSON.stringify(configsAbove(guard.config))).slice(0, 12)}`;
  return rolldown
    ? { rolldownOptions: { plugins: rollupPlugins(name, () => guard, ignores) } }
    : { esbuildOptions: { plugins: [esbuildPlugin(name, () => guard, ignores)] } };
}

function isDependency({ config }: Guard, filename: string): boolean {
  return packageOf(filename, config.root) !== undefined;
}
