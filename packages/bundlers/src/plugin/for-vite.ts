/** The plugins for Vite: its build, its dev server, and the side builds of both. */
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { loadConfig, packageOf } from "../config";
import type { ProjectOptions } from "../project-options";
import { esbuildPlugin } from "./for-esbuild";
import { rollupPlugins } from "./for-rollup";
import { Guard } from "./guard";
import {
  type Context,
  earlyHooks,
  type Host,
  lateHooks,
  onRolldown,
  type OtherPlugin,
} from "./rollup-hooks";
import type { RollupLikePlugin } from "./types";
import { pluginFor } from "./unplugin";

interface ResolvedConfig {
  command: "build" | "serve";
  cacheDir: string;
  plugins: readonly OtherPlugin[];
}

export function forVite(options: ProjectOptions): RollupLikePlugin[] {
  let guard: Guard | undefined;
  let resolved: ResolvedConfig | undefined;
  const host: Host = {
    guard: () => (guard ??= new Guard(loadConfig(undefined, options))),
    plugins: () => resolved?.plugins ?? [],
    // What is pre-bundled was guarded on its way there.
    ignores: (filename) => resolved !== undefined && filename.startsWith(`${resolved.cacheDir}/`),
    isDevServer: () => resolved?.command !== "build",
  };

  function config(this: Context | undefined, { root = "." }: { root?: string }): object {
    guard = new Guard(loadConfig(resolve(root), options));
    return additions(guard, onRolldown(this), resolve(root));
  }
  const configResolved = (final: ResolvedConfig): void => void (resolved = final);

  return pluginFor("vite", () => [
    { name: "ownkey", enforce: "pre", vite: { ...earlyHooks(host), config, configResolved } },
    // With `order: "post"` it would also come after Vite has resolved the imports.
    { name: "ownkey:late", enforce: "post", vite: lateHooks(host, undefined) },
  ]);
}

/** Vite builds workers and pre-bundles dependencies with other lists of plugins than the user's. */
function additions(guard: Guard, rolldown: boolean, root: string): object {
  const { packages } = guard.config;
  const optimizer = (): object => (packages.length > 0 ? optimizerOptions(guard, rolldown) : {});
  return {
    worker: { plugins: () => rollupPlugins("vite", "ownkey", () => guard) },
    optimizeDeps: optimizer(),
    ssr: {
      // Node would load an external package untouched, and a server should not need ownkey installed.
      noExternal: ["ownkey", ...packages],
      // On the server, the dev server runs CommonJS only once it is pre-bundled.
      optimizeDeps: { ...optimizer(), include: packages.filter((name) => isCommonJs(name, root)) },
    },
  };
}

function optimizerOptions(guard: Guard, rolldown: boolean): object {
  // The search for dependencies runs these on the project's files too.
  const ignores = (filename: string): boolean => !isDependency(guard, filename);
  const name = guard.versionedName;
  return rolldown
    ? { rolldownOptions: { plugins: rollupPlugins("rolldown", name, () => guard, ignores) } }
    : { esbuildOptions: { plugins: [esbuildPlugin(name, () => guard, ignores)] } };
}

function isDependency({ config }: Guard, filename: string): boolean {
  return packageOf(filename, config.root) !== undefined;
}

function isCommonJs(name: string, root: string): boolean {
  const load = createRequire(join(root, "package.json"));
  try {
    const { type, module, exports } = load(`${name}/package.json`) as Record<string, unknown>;
    return type !== "module" && !module && !JSON.stringify(exports ?? "").includes('"import"');
  } catch {
    // It is another package's dependency, or hides its manifest as only newer packages do.
    return false;
  }
}
