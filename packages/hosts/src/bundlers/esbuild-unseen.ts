/** In esbuild and Bun, ownkey never sees a file that another plugin loads first. This names those files. */
import type { BuildOptions, PluginBuild } from "esbuild";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { mayHaveSites, warn } from "../../../core/src";

const MOST_NAMED = 10;

export function warnOfUnseenFiles(
  build: Pick<PluginBuild, "onEnd">,
  options: BuildOptions,
  isUnseen: (file: string) => boolean,
  advice: string,
): void {
  const { metafile: isWanted, absWorkingDir = "." } = options;
  options.metafile = true;

  build.onEnd((result) => {
    const names = Object.keys(result.metafile?.inputs ?? {}).filter((name) => {
      const file = resolve(absWorkingDir, name);
      return isUnseen(file) && mayHaveSites(textOf(file));
    });
    if (!isWanted) Reflect.set(result, "metafile", undefined);
    if (names.length === 0) return;
    const more = names.length > MOST_NAMED ? `, and ${names.length - MOST_NAMED} more` : "";
    warn(
      "these files are not guarded, because another plugin loaded them before ownkey could: " +
        `${names.slice(0, MOST_NAMED).join(", ")}${more}. ${advice}`,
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
