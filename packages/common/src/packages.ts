/** Which dependency a file belongs to, and whether the option `packages` selects it. */
import { alternativesOf, isNegated, matchesName, segmentsOf, sharedDepth } from "./globs";

/** Ends an entry that also takes all that its packages depend on: `"express..."`. */
export const WITH_DEPENDENCIES = "...";

/** A package that is named in full gets the project's options. Another gets a lighter policy. */
export type Selected = "byName" | "byPattern";

const selections = new WeakMap<readonly string[], Map<string, Selected | undefined>>();

/** The last entry that matches decides. In a name, `*` also matches the slash after a scope. */
export function selectionOf(packages: readonly string[], name: string): Selected | undefined {
  const known = selections.get(packages) ?? new Map<string, Selected | undefined>();
  selections.set(packages, known);
  if (!known.has(name)) known.set(name, select(packages, name));
  return known.get(name);
}

function select(packages: readonly string[], name: string): Selected | undefined {
  const decisive = packages.findLast((entry) =>
    alternativesOf(entry.replace(/^!/, "")).some((each) => matchesName([...each], [...name])),
  );
  if (decisive === undefined || isNegated(decisive)) return undefined;
  // A folder such as .vite or .cache holds what a tool has built.
  if (name === "ownkey" || name.startsWith(".")) return undefined;
  return packages.includes(name) ? "byName" : "byPattern";
}

export const isPackageName = (entry: string): boolean => !/^!|[*?[{(]|\.\.\.$/.test(entry);

/** The dependency that holds this file. A project that itself lies in node_modules is not one. */
export function packageOf(file: string, root: string): string | undefined {
  return placeInPackage(file, root)?.name;
}

type Place = Readonly<{ name: string; path: string }> | undefined;

/** The Node hook asks several times about each file that a program loads. */
let last: { file: string; root: string; folder: string[]; place: Place } | undefined;

/** The same, with the file's path from the folder of the package. */
export function placeInPackage(file: string, root: string): Place {
  if (last?.file !== file || last.root !== root) {
    const folder = last?.root === root ? last.folder : segmentsOf(root);
    last = { file, root, folder, place: findPlace(segmentsOf(file), folder) };
  }
  return last.place;
}

function findPlace(path: string[], folder: string[]): Place {
  const inside = sharedDepth(path, folder) === folder.length ? path.slice(folder.length) : path;
  const modules = inside.lastIndexOf("node_modules", -2);
  if (modules === -1) return undefined;
  const names = inside.slice(modules + 1);
  const name = names.splice(0, names[0].startsWith("@") ? 2 : 1).join("/");
  return { name, path: names.join("/") };
}
