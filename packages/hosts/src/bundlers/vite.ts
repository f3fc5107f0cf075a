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
  warnOfNuxtWorker,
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
  let bundled: string[] = [];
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
    const packages = serverPackages(guard.config, resolve(root), env?.command === "build");
    // Node would load an external package untouched, and a server should not need ownkey installed.
    bundled = ["ownkey", ...packages.bundled];
    return additions(guard, onRolldown(this), bundled, packages.preBundled);
  }

  /** A framework may have more servers than the one that `ssr` configures, as Astro has for prerendering. */
  function configEnvironment(
    name: string,
    { consumer }: { consumer?: string },
    { command }: { command: string },
  ): object | undefined {
    const isOther =
      name !== "ssr" && (consumer ?? name) !== "client" && command === "build" && guard?.selection;
    return isOther ? { resolve: { noExternal: bundled } } : undefined;
  }

  function configResolved(final: ResolvedConfig): void {
    resolved = final;
    const isNuxt = final.plugins.some(({ name }) => name.startsWith("nuxt:"));
    if (isNuxt && final.command === "serve" && !process.env.VITEST)
      warnOfNuxtWorker(host.guard().config, bundled);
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
      configEnvironment,
      configResolved: { order: "pre", handler: configResolved },
      configureVitest,
    },
    forPages,
    { name: "ownkey:server", enforce: "pre", apply: "serve", load: beforeServerCode },
    { name: "ownkey:late", enforce: "post", ...late },
  ];
  return plugins;
}

/** For a host that builds the project's own code by itself, and has Vite only pre-bundle and serve. */
export function forPreBundling(): RollupLikePlugin {
  const guard = new Guard(undefined, {});
  function config(this: Context | undefined): object {
    const optimizer = (): object => optimizerOptions(guard, onRolldown(this));
    return { optimizeDeps: optimizer(), ssr: { optimizeDeps: optimizer() } };
  }
  const plugin = { name: "ownkey", config };
  return plugin;
}

/** Vite builds workers and pre-bundles dependencies with other lists of plugins than the user's. */
function additions(
  guard: Guard,
  rolldown: boolean,
  bundled: string[],
  preBundled: string[],
): object {
  const optimizer = (): object => optimizerOptions(guard, rolldown);
  return {
    worker: { plugins: () => rollupPlugins("ownkey", () => guard) },
    optimizeDeps: optimizer(),
    ssr: {
      noExternal: bundled,
      optimizeDeps: { ...optimizer(), include: preBundled },
    },
  };
}

function optimizerOptions(guard: Guard, rolldown: boolean): object {
  if (!guard.selection) return {};
  // The search for dependencies runs these on the project's files too.
  const scope = { ignores: (file: string): boolean => !isDependency(guard, file), isPartial: true };
  // Vite pre-bundles again when the name of one of these plugins changes.
  const name = `ownkey-${hashOf(buildId(), JSON.stringify(configsAbove(guard.config))).slice(0, 12)}`;
  return rolldown
    ? { rolldownOptions: { plugins: rollupPlugins(name, () => guard, scope) } }
    : { esbuildOptions: { plugins: [esbuildPlugin(name, () => guard, scope)] } };
}

function isDependency({ config }: Guard, filename: string): boolean {
  return packageOf(filename, config.root) !== undefined;
}
