/**
 * Which packages the server of a Next.js app bundles, where they can be guarded. The App Router
 * bundles all but a list. The Pages Router bundles only those in `transpilePackages`.
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  folderOfPackage,
  type Installed,
  installedPackages,
  manifestOf,
  parseJson,
  withDependencies,
} from "../../../core/src";
import { canBundle } from "../reach/bundling";
import { isSelected, packageBehind, type Selection } from "../reach/unreached";
import type { NextConfig } from "./types";

/** Next.js's own server loads these. */
const FRAMEWORK = ["next", "react", "react-dom", "styled-jsx"];

export interface ServerPackages {
  /** What `transpilePackages` needs to have. */
  bundled: string[];
  external: Installed[];
}

export function serverPackages(
  next: NextConfig,
  selection: Selection,
  dir: string,
): ServerPackages {
  const { transpilePackages = [], serverExternalPackages = [] } = next;
  const all = productionPackages(dir);
  const listed = new Set([
    ...serverExternalPackages,
    ...FRAMEWORK,
    ...externalByDefault(dir).filter((name) => !transpilePackages.includes(name)),
  ]);
  const external = [
    ...serverExternalPackages.flatMap((name) => packageBehind(name, dir)),
    ...all.filter(({ name }) => listed.has(name)),
  ];
  const hasPages = ["pages", "src/pages"].some((folder) => existsSync(join(dir, folder)));
  if (!hasPages || next.bundlePagesRouterDependencies) return { bundled: [], external };

  const rest = all.filter(({ name }) => !listed.has(name) && !transpilePackages.includes(name));
  const staying = rest.filter((each) => !isSelected(selection, each) || !canBundle(each, dir));
  // A peer must be one instance, which it would not be if the app had a copy of its own.
  const peers = [...external, ...staying]
    .filter((each) => isSelected(selection, each))
    .flatMap(({ folder }) => Object.keys(Object(manifestOf(folder).peerDependencies)));
  const left = new Set([...staying.map(({ name }) => name), ...peers]);
  return {
    bundled: [...new Set(rest.map(({ name }) => name))].filter((name) => !left.has(name)),
    external: [...external, ...rest.filter(({ name }) => left.has(name))],
  };
}

/** All that is installed, less what only `devDependencies` leads to. */
function productionPackages(dir: string): Installed[] {
  const foldersOf = (kind: string): Set<string> => {
    const names = Object.keys(Object(manifestOf(dir)[kind]));
    const all = withDependencies(names.flatMap((name) => packageBehind(name, dir)));
    return new Set(all.map(({ folder }) => folder));
  };
  const [needed, tools] = [foldersOf("dependencies"), foldersOf("devDependencies")];
  return [...installedPackages(dir)].filter(
    ({ folder }) => needed.has(folder) || !tools.has(folder),
  );
}

function externalByDefault(dir: string): string[] {
  const list = join(folderOfPackage("next", dir) ?? dir, "dist/lib/server-external-packages.json");
  const file = [`${list}c`, list].find((path) => existsSync(path));
  return file === undefined ? [] : (parseJson(readFileSync(file, "utf8"), file) as string[]);
}
