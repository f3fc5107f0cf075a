/** Names what esbuild and Bun build without ownkey: files that another plugin loads first, and external packages. */
import type { BuildOptions, PluginBuild } from "esbuild";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { mayHaveSites, warn } from "../../../core/src";
import { listed } from "../reach/unreached";
import { onMetafile } from "./esbuild-metafile";
import type { Guard } from "./guard";

export interface Unseen {
  has(file: string): boolean;
  advice: string;
}

/** Without `unseen`, ownkey is known to see every file that is loaded. */
export function warnAtEnd(
  build: Pick<PluginBuild, "onEnd">,
  options: BuildOptions,
  guard: Guard,
  unseen: Unseen | undefined,
): void {
  if (!unseen && !guard.selection) return;
  const { absWorkingDir = "." } = options;
  onMetafile(build, options, ({ inputs = {}, outputs = {} }) => {
    // A build that does not bundle has its imports only among the outputs.
    guard.warnOfExternals(() =>
      Object.entries({ ...outputs, ...inputs }).flatMap(([name, { imports }]) =>
        imports
          .filter(({ external }) => external)
          .map(({ path }): [string, string] => [path, resolve(absWorkingDir, name)]),
      ),
    );
    const names = Object.keys(inputs).filter((name) => {
      const file = resolve(absWorkingDir, name);
      return unseen?.has(file) && mayHaveSites(textOf(file));
    });
    if (names.length === 0) return;
    warn(
      "these files are not guarded, because another plugin loaded them before ownkey could: " +
        `${listed(names, 10)}. ${unseen?.advice}`,
    );
  });
}

/** A plugin may have made the name up. */
function textOf(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
