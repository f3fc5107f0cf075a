/** Chooses the files of an audit, and the batches in which they are held in memory. */
import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import {
  type Config,
  exists,
  foldersUp,
  isInside,
  manifestOf,
  matchesGlobs,
  packageOf,
} from "../../../core/src";
import type { CommonFlags } from "../flags";
import { compareText, groupBy } from "../group";
import type { Input } from "../inputs";
import { dependencyFiles, findScripts, holdsCode, type OnError } from "../survey/find";

/** Syntax trees take many times the room of their text, and some packages have 100 MB of that. */
export const BATCH_BYTES = 4_000_000;

/** What the config leaves out is read too, since no build guards it. Only flags narrow an audit. */
export function filesToAudit(
  inputs: readonly Input[],
  config: Config,
  flags: CommonFlags,
  onError: OnError,
): string[] {
  const isModules = ({ path }: Input): boolean => basename(path) === "node_modules";
  const installed = [
    ...(flags.packages ? dependencyFiles(config) : []),
    ...inputs
      .filter(isModules)
      .flatMap(({ path }) =>
        dependencyFiles({ ...config, root: dirname(path), packages: ["*"] }).filter((file) =>
          isInside(path, file),
        ),
      ),
  ];
  const own = findScripts(
    inputs.filter((input) => !isModules(input)),
    flags.packages ? { ...config, packages: [] } : config,
    onError,
  );
  const include = flags.include && config.include;
  const exclude = flags.exclude && config.exclude;
  return [...new Set([...own, ...installed.filter(holdsCode)])]
    .filter((file) => !include || packageOf(file, config.root) || matchesGlobs(include, file))
    .filter((file) => !exclude || !matchesGlobs(exclude, file, false))
    .sort(compareText);
}

/** A package is one batch, unless it is too large. Then files that lie together stay together. */
export function inBatches(files: readonly string[]): string[][] {
  const packages = new Map<string, string>();
  const packageAround = (file: string): string => {
    const folder = dirname(file);
    if (!packages.has(folder)) packages.set(folder, foldersUp(folder).find(isPackage) ?? "");
    return packages.get(folder) as string;
  };
  return [...groupBy(files, packageAround).values()].flatMap((inside) => {
    const batches: string[][] = [];
    let room = -1;
    for (const file of inside) {
      const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
      if (size > room) {
        batches.push([]);
        room = BATCH_BYTES;
      }
      batches[batches.length - 1].push(file);
      room -= size;
    }
    return batches;
  });
}

/** A package.json with no name only sets the type of a folder's modules. */
const isPackage = (folder: string): boolean =>
  exists(join(folder, "package.json")) && "name" in manifestOf(folder);
