/** The plugins for Rollup and Rolldown, which Vite also uses in its side builds. */
import { loadConfig } from "../config";
import type { ProjectOptions } from "../project-options";
import { Guard } from "./guard";
import { earlyHooks, type Host, lateHooks, type OtherPlugin } from "./rollup-hooks";
import type { RollupLikePlugin } from "./types";
import { pluginFor } from "./unplugin";

type Framework = "rollup" | "rolldown" | "vite";

interface InputOptions {
  cwd?: string;
  plugins?: readonly OtherPlugin[];
}

export function forRollup(framework: Framework, options: ProjectOptions): RollupLikePlugin[] {
  return rollupPlugins(framework, "ownkey", (cwd) => new Guard(loadConfig(cwd, options)));
}

export function rollupPlugins(
  framework: Framework,
  name: string,
  guardIn: (cwd: string | undefined) => Guard,
  ignores?: Host["ignores"],
): RollupLikePlugin[] {
  let guard: Guard | undefined;
  let plugins: readonly OtherPlugin[] = [];
  const host: Host = {
    guard: () => (guard ??= guardIn(undefined)),
    plugins: () => plugins,
    ignores,
  };
  function buildStart(input: InputOptions): void {
    guard ??= guardIn(input.cwd);
    plugins = input.plugins ?? [];
  }
  return pluginFor(framework, () => [
    { name, enforce: "pre", [framework]: { ...earlyHooks(host), buildStart } },
    { name: `${name}:late`, enforce: "post", [framework]: lateHooks(host, "post") },
  ]);
}
