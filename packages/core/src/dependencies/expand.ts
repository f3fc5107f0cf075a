/** Spells out an entry of `packages` such as `"express..."`, for code that cannot read manifests. */
import {
  isNegated,
  isPackageName,
  packageOf,
  selectionOf,
  WITH_DEPENDENCIES,
} from "../../../common/src";
import { folderOfPackage, installedPackages, manifestOf } from "./installed";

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
  const names = new Set(first.map(({ name }) => name));
  const folders = new Set(first.map(({ folder }) => folder));
  for (const folder of folders) {
    const manifest = manifestOf(folder);
    for (const name of KINDS.flatMap((kind) => Object.keys(Object(manifest[kind])))) {
      const found = folderOfPackage(name, folder);
      if (found === undefined) continue;
      folders.add(found);
      // Yarn's Plug'n'Play keeps an alias under the package's own name.
      names.add(name).add(packageOf(`${found}/package.json`, root) ?? name);
    }
  }
  return names;
}
