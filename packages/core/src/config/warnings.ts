/** Warns of options that select nothing. Their author believes that some code is guarded. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { isMainThread } from "node:worker_threads";
import { type Globs, isNegated, matchesGlobs, printable } from "../../../common/src";
import { findUp, foldersUp } from "../files/paths";
import { pathsUnder } from "../files/walk";
import { isInSession } from "../report/session";
import type { Config } from "./config";

const said = new Set<string>();

/** `ownkey run` warns once itself, for all the processes that it starts. */
export function warnOnce(message: string): void {
  if (said.has(message) || !isMainThread || isInSession) return;
  said.add(message);
  process.stderr.write(`ownkey: ${printable(message)}\n`);
}

/** Returns `config`. */
export function warnOfIdleOptions(config: Config): Config {
  const { include, packages, root, file, caller } = config;
  const place = (name: "include" | "packages"): string =>
    file === undefined || caller.options[name] ? "" : `${file}: `;
  for (const glob of include ? idleGlobs(include) : []) {
    warnOnce(`${place("include")}"include" has ${JSON.stringify(glob)}, which matches no file.`);
  }
  for (const name of packages.filter((each) => !isInstalled(each, root))) {
    warnOnce(`${place("packages")}"packages" has ${JSON.stringify(name)}, which is not installed.`);
  }
  return config;
}

function idleGlobs({ globs, base }: Globs): string[] {
  const enters = (name: string): boolean => name !== "node_modules" && name !== ".git";
  return globs.filter((glob) => {
    if (isNegated(glob)) return false;
    for (const path of pathsUnder(startOf(glob, base), enters)) {
      if (matchesGlobs({ globs: [glob], base }, path)) return false;
    }
    return true;
  });
}

/** The folder that holds all that the glob can match: its names up to the first with a sign. */
function startOf(glob: string, base: string): string {
  const names = glob
    .replace(/[/\\]$/, "")
    .split(/[/\\]/)
    .slice(0, -1);
  const sign = names.findIndex((name) => /[*?[{(]/.test(name));
  const plain = sign === -1 ? names : names.slice(0, sign);
  return /^([A-Za-z]:)?$/.test(plain[0] ?? ".") ? plain.join(sep) + sep : join(base, ...plain);
}

function isInstalled(name: string, root: string): boolean {
  const has = (modules: string): boolean => existsSync(join(modules, name));
  const above = foldersUp(root).map((folder) => join(folder, "node_modules"));
  if (above.some(has)) return true;

  const plugAndPlay = findUp(".pnp.cjs", root);
  if (plugAndPlay) return readFileSync(plugAndPlay, "utf8").includes(`["${name}",`);

  // It may be a dependency of a dependency, or of a workspace.
  for (const top of [...above, root]) {
    for (const path of pathsUnder(top, mayHoldPackages)) {
      if (basename(path) === "node_modules" && has(path)) return true;
    }
  }
  return false;
}

/** Inside a package, only its own node_modules can hold another. */
function mayHoldPackages(name: string, parent: string): boolean {
  const isPackage = (folder: string): boolean =>
    /^(node_modules|@.*)$/.test(basename(dirname(folder))) && !/^[@.]/.test(basename(folder));
  return name !== ".git" && (name === "node_modules" || !isPackage(parent));
}
