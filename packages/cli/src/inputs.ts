/** The paths on the command line, and which files hold code. */
import { closeSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { extname, resolve } from "node:path";
import {
  causeOf,
  type Config,
  isSourceFile,
  packageOf,
  printable,
  selectionOf,
} from "../../core/src";
import { UsageError } from "./failure";

/** No walk enters these. A path inside one can still be named. */
export const SKIPPED_NAMES = new Set(["node_modules", ".git", ".hg", ".svn"]);

/** Marks an output folder inside an input folder, so that no later walk takes it for source. */
export const OUTPUT_MARK = ".ownkey-output";

export interface Input {
  /** Absolute, as given. */
  given: string;
  /** With links resolved, as hosts name files and as the config's globs expect. */
  path: string;
  isFolder: boolean;
}

export function resolveInputs(paths: readonly string[]): Input[] {
  return paths.map((written) => {
    try {
      const path = realpathSync.native(written);
      return { given: resolve(written), path, isFolder: statSync(path).isDirectory() };
    } catch (error) {
      throw new UsageError(`${printable(written)}: ${causeOf(error)}.`);
    }
  });
}

/** Naming a path inside a dependency opts that dependency in. */
export function withNamedPackages(config: Config, inputs: readonly { path: string }[]): Config {
  const named = inputs.flatMap(({ path }) => packageOf(path, config.root) ?? []);
  const added = named.filter((name) => !selectionOf(config.packages, name));
  return { ...config, packages: [...config.packages, ...added] };
}

/** JavaScript or TypeScript by its name, or a command such as `bin/tool` that Node runs. */
export function isScript(file: string): boolean {
  return extname(file) === "" ? /^\uFEFF?#!.*\bnode\b/.test(startOf(file)) : isSourceFile(file);
}

function startOf(file: string): string {
  const start = Buffer.alloc(128);
  const descriptor = openSync(file, "r");
  try {
    return start.toString("utf8", 0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}
