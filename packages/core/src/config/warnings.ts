/** Warns of options that do nothing. Their author believes that some code is guarded, or pinned. */
import { readFileSync } from "node:fs";
import { join, sep } from "node:path";
import {
  type Globs,
  isNegated,
  isPackageName,
  matchesGlobs,
  selectionOf,
  WITH_DEPENDENCIES,
} from "../../../common/src";
import { folderOfPackage, type Installed, installedPackages } from "../dependencies/installed";
import type { StoredPin } from "../dependencies/pins";
import { hasSite } from "../dependencies/sites";
import { findUp } from "../files/paths";
import { pathsUnder } from "../files/walk";
import { loadThreads } from "../lazy";
import { isInSession } from "../report/session";
import { warn } from "../report/warn";
import type { Config } from "./config";
import { warnOfVariables } from "./variables";

/** `ownkey run` warns once itself, for all the processes that it starts. */
export function warnOfConfig(message: string): void {
  if (!isInSession && loadThreads().isMainThread) warn(message);
}

/** Returns `config`. */
export function warnOfIdleOptions(config: Config): Config {
  if (isInSession) return config;
  warnOfVariables();
  const { include, writtenPackages, root, file, caller } = config;
  const place = (name: "include" | "packages"): string =>
    `${file === undefined || caller.options[name] ? "" : `${file}: `}"${name}" has`;
  for (const glob of include ? idleGlobs(include) : []) {
    warnOfConfig(`${place("include")} ${JSON.stringify(glob)}, which matches no file.`);
  }
  const wanted = writtenPackages.filter((entry) => !isNegated(entry));
  if (wanted.length === 0 && writtenPackages.length > 0) {
    warnOfConfig(`${place("packages")} only negations, and takes nothing. Put "*" before them.`);
  }
  for (const entry of wanted) {
    const start = entry.endsWith(WITH_DEPENDENCIES)
      ? entry.slice(0, -WITH_DEPENDENCIES.length)
      : entry;
    if (isInstalled(start, root)) continue;
    const cause = isPackageName(start) ? "is not installed" : "matches no installed package";
    warnOfConfig(`${place("packages")} ${JSON.stringify(entry)}, which ${cause}.`);
  }
  for (const pin of config.pins.filter((each) => !stillApplies(each, root))) {
    const { line, column } = pin.site;
    warnOfConfig(
      `${config.pinsFile}: the pin at ${pin.package}@${pin.version} ${pin.file}:${line}:${column} no ` +
        "longer applies, because that code is gone. Remove it, and run ownkey migrate again.",
    );
  }
  return config;
}

function idleGlobs({ globs, base }: Globs): string[] {
  const enters = (name: string): boolean => name !== "node_modules" && name !== ".git";
  return globs.filter(
    (glob) =>
      !isNegated(glob) &&
      !some(pathsUnder(startOf(glob, base), enters), (path) =>
        matchesGlobs({ globs: [glob], base }, path),
      ),
  );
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

function isInstalled(entry: string, root: string): boolean {
  // It cannot be misspelt, and the search would slow every start of the hook.
  if (entry === "*") return true;
  if (isPackageName(entry) && folderOfPackage(entry, root) !== undefined) return true;
  if (some(installedPackages(root), ({ name }) => !!selectionOf([entry], name))) return true;
  // Outside Yarn, the packages of Plug'n'Play are known only by their names in this file.
  const list = process.versions.pnp ? undefined : findUp(".pnp.cjs", root);
  if (list === undefined) return false;
  return !isPackageName(entry) || readFileSync(list, "utf8").includes(`["${entry}",`);
}

/** A package that is not installed may only have been left out, as in a production install. */
function stillApplies(pin: StoredPin, root: string): boolean {
  const folder = folderOfPackage(pin.package, root);
  if (folder !== undefined && hasSite({ name: pin.package, folder }, pin)) return true;
  const copies: Installed[] = [...installedPackages(root)].filter(
    ({ name }) => name === pin.package,
  );
  return copies.length === 0 || copies.some((copy) => hasSite(copy, pin));
}

function some<Item>(items: Iterable<Item>, holds: (item: Item) => boolean): boolean {
  for (const item of items) if (holds(item)) return true;
  return false;
}
