/** Spells out an entry of `packages` such as `"express..."`, for code that cannot read manifests. */
import {
  isNegated,
  isPackageName,
  packageOf,
  selectionOf,
  WITH_DEPENDENCIES,
} from "../../../common/src";
import { folderOfPackage, type Installed, installedPackages, manifestOf } from "./installed";

const KINDS = ["dependencies", "optionalDependencies", "peerDependencies"];

/** `"express..."` becomes `"{accepts,body-parser,express}"`, and so stays a pattern. */
export function expandPackages(entries: readonly string[], root: string): string[] {
  return entries.map((entry) => {
    if (!entry.endsWith(WITH_DEPENDENCIES)) return entry;
    const start = entry.slice(Number(isNegated(entry)), -WITH_DEPENDENCIES.length);
    const names = [...namesFrom(start, root)].sort();
    // A list needs two items.
    const list = names.length > 1 ? names : [start, start];
    return `${isNegated(entry) ? "!" : ""}{${list.join(",")}}`;
  });
}

function namesFrom(start: string, root: string): Set<string> {
  const nearest = isPackageName(start) ? folderOfPackage(start, root) : undefined;
  const first =
    nearest === undefined
      ? [...installedPackages(root)].filter(({ name }) => selectionOf([start], name))
      : [{ name: start, folder: nearest }];
  // Yarn's Plug'n'Play keeps an alias under the package's own name.
  const namesOf = ({ name, folder }: Installed): string[] => [
    name,
    packageOf(`${folder}/package.json`, root) ?? name,
  ];
  return new Set(withDependencies(first).flatMap(namesOf));
}

/** These packages and all that they depend on, the nearest first. */
export function withDependencies(first: readonly Installed[]): Installed[] {
  const all = new Map(first.map((each) => [`${each.name} ${each.folder}`, each]));
  for (const { folder: from } of all.values()) {
    const manifest = manifestOf(from);
    for (const name of KINDS.flatMap((kind) => Object.keys(Object(manifest[kind])))) {
      const folder = folderOfPackage(name, from);
      if (folder !== undefined) all.set(`${name} ${folder}`, { name, folder });
    }
  }
  return [...all.values()];
}
