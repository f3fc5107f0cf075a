/** Names the packages that `packages` selects, and that a host will not guard. */
import { isBuiltin } from "node:module";
import { isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import {
  type Config,
  configsAbove,
  folderOfPackage,
  type Installed,
  installedPackages,
  isNegated,
  manifestOf,
  placeInPackage,
  requestFor,
  warn,
  withDependencies,
} from "../../../core/src";

const MOST_NAMED = 40;

/** What a project that guards dependencies has chosen. */
export interface Selection {
  root: string;
  takes(file: string): boolean;
}

/** Nothing if no config selects a package. */
export function selectionIn(main: Config): Selection | undefined {
  const hasAny = configsAbove(main).some(({ packages }) => !packages.every(isNegated));
  return hasAny ? { root: main.root, takes: (file) => !!requestFor(main, file) } : undefined;
}

export function isSelected({ takes }: Selection, { name, folder }: Installed): boolean {
  return !name.startsWith("@types/") && takes(join(folder, "index.js"));
}

export function selectedPackages(selection: Selection, from = selection.root): Installed[] {
  return [...installedPackages(from)].filter((each) => isSelected(selection, each));
}

/** The package that code in the folder `from` gets for a specifier, a path or a file's URL. */
export function packageBehind(specifier: string, from: string): Installed[] {
  const path = specifier.startsWith("file:///") ? fileURLToPath(specifier) : specifier;
  const place = isAbsolute(path) ? placeInPackage(path, from) : undefined;
  if (place) return [{ name: place.name, folder: path.slice(0, path.length - place.path.length) }];
  const name = /^(@[^/]+\/)?[^./\\:][^/\\:]*(?=\/|$)/.exec(path)?.[0];
  if (name === undefined || name === "ownkey" || isBuiltin(path)) return [];
  const folder = folderOfPackage(name, from);
  return folder === undefined ? [] : [{ name, folder }];
}

/** A package that is left alone also loads its own dependencies unguarded. */
export function selectedAmong(selection: Selection, left: readonly Installed[]): Installed[] {
  return withDependencies(left).filter((each) => isSelected(selection, each));
}

const named = new Set<string>();

/** Each package is named once, though a project has several builds and a dev server repeats them. */
export function warnOfPackages(
  packages: readonly Installed[],
  cause: string,
  cure: string,
  most = Infinity,
): void {
  const names = [...new Set(packages.map(({ name }) => name))].filter((name) => !named.has(name));
  if (names.length === 0) return;
  names.forEach((name) => named.add(name));
  warn(`these packages are not guarded, because ${cause}: ${listed(names, most)}. ${cure}`);
}

export function listed(names: readonly string[], most: number): string {
  const more = names.length > most ? `, and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + more;
}

/** For a host that does not say what the program imports. A pattern may select all that is installed. */
export function warnOfInstalled(
  selection: Selection,
  isLeft: (each: Installed) => boolean,
  cause: string,
  cure: string,
): void {
  const direct = Object(manifestOf(process.cwd()).dependencies);
  const rank = ({ name }: Installed): number => Number(!Object.hasOwn(direct, name));
  const left = selectedPackages(selection).filter(isLeft);
  warnOfPackages(
    left.sort((a, b) => rank(a) - rank(b)),
    cause,
    cure,
    MOST_NAMED,
  );
}

export function warnOfExternals(selection: Selection, externals: readonly Installed[]): void {
  warnOfPackages(
    selectedAmong(selection, externals),
    "the build leaves them for Node to load",
    'Bundle them, or give Node "--import ownkey/register".',
    new Set(externals.map(({ name }) => name)).size + MOST_NAMED,
  );
}
