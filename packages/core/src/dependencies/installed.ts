/** Finds a project's installed dependencies, under npm, pnpm and Yarn. */
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import Module from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { isObject, packageOf } from "../../../common/src";
import { exists, foldersUp } from "../files/paths";
import { filesUnder, pathsUnder } from "../files/walk";

export interface Installed {
  /** The name that it is installed under, which for an alias is not its own. */
  name: string;
  /** The real path. */
  folder: string;
}

/** The parts of Yarn's interface to Plug'n'Play that are used here. */
interface PlugAndPlay {
  getAllLocators(): object[];
  getPackageInformation(locator: object): { packageLocation: string };
  resolveToUnqualified(name: string, issuer: string, options: object): string | null;
}

function plugAndPlayAt(folder: string): PlugAndPlay | undefined {
  const { findPnpApi } = Module as { findPnpApi?(path: string): PlugAndPlay | null };
  return findPnpApi?.(join(folder, "package.json")) ?? undefined;
}

/** Every copy of every package, the nearest first. A linked workspace is no dependency. */
export function* installedPackages(root: string): Generator<Installed> {
  const yarn = plugAndPlayAt(root);
  const folders =
    yarn
      ?.getAllLocators()
      .map((each) => resolve(yarn.getPackageInformation(each).packageLocation)) ??
    packageFolders(root);
  for (const folder of folders) {
    const name = packageOf(join(folder, "package.json"), root);
    if (name !== undefined) yield { name, folder };
  }
}

function* packageFolders(root: string): Generator<string> {
  const [seen, searched] = [new Set<string>(), new Set<string>()];
  function* search(start: string): Generator<string> {
    const waiting = [start];
    for (const modules of waiting) {
      if (searched.has(modules)) continue;
      searched.add(modules);
      for (const folder of packagesIn(modules)) {
        if (seen.has(folder)) continue;
        seen.add(folder);
        yield folder;
        // pnpm keeps a package's dependencies beside it.
        waiting.push(join(folder, "node_modules"), ...modulesAround(folder));
      }
    }
  }
  for (const folder of foldersUp(root)) yield* search(join(folder, "node_modules"));
  for (const path of pathsUnder(root, (name) => name !== "node_modules" && name !== ".git")) {
    if (basename(path) === "node_modules") yield* search(path);
  }
}

function* packagesIn(folder: string): Generator<string> {
  for (const name of orNone(() => readdirSync(folder))) {
    if (name.startsWith("@")) yield* packagesIn(join(folder, name));
    else if (name === ".pnpm") {
      for (const each of orNone(() => readdirSync(join(folder, name)))) {
        yield* packagesIn(join(folder, name, each, "node_modules"));
      }
    } else if (!name.startsWith(".") && name !== "ownkey")
      yield* orNone(() => [realpathSync(join(folder, name))]);
  }
}

function modulesAround(folder: string): string[] {
  return [dirname(folder), dirname(dirname(folder))].filter(
    (it) => basename(it) === "node_modules",
  );
}

/** The folder of the copy that code in `from` gets when it asks for `name`. */
export function folderOfPackage(name: string, from: string): string | undefined {
  const yarn = plugAndPlayAt(from);
  if (yarn) {
    const options = { considerBuiltins: false };
    return orNone(() => [
      resolve(yarn.resolveToUnqualified(name, `${from}/`, options) as string),
    ])[0];
  }
  const found = foldersUp(from).map((each) => join(each, "node_modules", name));
  const folder = found.find(exists);
  return folder === undefined ? undefined : realpathSync(folder);
}

/** A missing or broken package.json counts as empty. */
export function manifestOf(folder: string): Record<string, unknown> {
  const [value] = orNone(() => [JSON.parse(readFileSync(join(folder, "package.json"), "utf8"))]);
  return Object.assign(Object.create(null), isObject(value) ? value : {});
}

/** A package's files, less those of the packages inside it. */
export function filesOfPackage(folder: string): string[] {
  return filesUnder(folder, (name) => name !== "node_modules" && name !== ".git");
}

function orNone<Item>(list: () => Item[]): Item[] {
  try {
    return list();
  } catch {
    return [];
  }
}
