/** The plugins for Rollup and Rolldown, which Vite also uses in its side builds. */
import type { ProjectOptions } from "../../../core/src";
import { Guard, type Scope } from "./guard";
import { hooksFor, type OtherPlugin } from "./rollup-hooks";
import type { RollupLikePlugin } from "./types";

interface InputOptions {
  cwd?: string;
  plugins?: readonly OtherPlugin[];
}

export function forRollup(options: ProjectOptions): RollupLikePlugin[] {
  return rollupPlugins("ownkey", (cwd) => new Guard(cwd, options));
}

export function rollupPlugins(
  name: string,
  guardIn: (cwd: string | undefined) => Guard,
  scope?: Scope,
): RollupLikePlugin[] {
  let guard: Guard | undefined;
  let plugins: readonly OtherPlugin[] = [];
  function buildStart(input: InputOptions): void {
    guard ??= guardIn(input.cwd);
    plugins = input.plugins ?? [];
  }
  const host = {
    guard: () => (guard ??= guardIn(undefined)),
    plugins: () => plugins,
    ...scope,
  };
  const { early, late } = hooksFor(host, "post");
  const all = [
    { name, enforce: "pre", ...early, buildStart },
    { name: `${name}:late`, enforce: "post", ...late },
  ];
  return all;
}
