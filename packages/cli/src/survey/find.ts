/** Finds the scripts under some paths: those that git tracks, and those that it does not ignore. */
import { existsSync, lstatSync, readdirSync } from "node:fs";
import { join, relative, sep } from "node:path";
import {
  type Config,
  configFor,
  filesOfPackage,
  findUp,
  installedPackages,
  isComponent,
  isDeclarations,
  isInside,
  selectionOf,
} from "../../../core/src";
import { type IgnoreRules, isIgnored, rulesAbove, trackedButIgnored, withRulesOf } from "./git";
import { UsageError } from "../failure";
import { compareText } from "../group";
import { type Input, isScript, OUTPUT_MARK, SKIPPED_NAMES } from "../inputs";
import { complain, shown } from "../terminal";
import { isOtherLanguage } from "./unseen";

export type OnError = (path: string, error: unknown) => void;

export const holdsCode = (file: string): boolean =>
  isScript(file) || isComponent(file) || isOtherLanguage(file);

export function requireCode(inputs: readonly Input[]): void {
  const stranger = inputs.find(
    ({ path, isFolder }) => !isFolder && !holdsCode(path) && !isDeclarations(path),
  );
  if (stranger) {
    throw new UsageError(`${shown(stranger.path)}: not a JavaScript or TypeScript file.`);
  }
}

/** A file that is named counts even if git ignores it. Like git, the walk follows no link. */
export function findScripts(inputs: readonly Input[], config: Config, onError: OnError): string[] {
  const files = new Set<string>();

  function visit(path: string, isFolder: boolean, above: IgnoreRules): void {
    try {
      if (isFolder) walk(path, withRulesOf(above, path));
      else if (holdsCode(path)) files.add(path);
    } catch (error) {
      onError(path, error);
    }
  }

  function walk(folder: string, rules: IgnoreRules): void {
    const entries = readdirSync(folder, { withFileTypes: true });
    for (const entry of entries) {
      const path = join(folder, entry.name);
      const isFolder = entry.isDirectory();
      if (!(isFolder || entry.isFile()) || isSkipped(folder, entry.name)) continue;
      if (!isIgnored(rules, path, isFolder)) visit(path, isFolder, rules);
    }
    if (entries.some(({ name }) => name === ".git")) addTracked(folder);
  }

  function addTracked(folder: string): void {
    for (const path of trackedButIgnored(folder)) {
      const names = relative(folder, path).split(sep);
      const isOut = names.some((name, i) => isSkipped(join(folder, ...names.slice(0, i)), name));
      if (!isOut && lstatSync(path, { throwIfNoEntry: false })?.isFile()) visit(path, false, []);
    }
  }

  for (const { path, isFolder } of inputs) {
    visit(path, isFolder, isFolder ? rulesAbove(path, config.root) : []);
    if (isFolder && !existsSync(join(path, ".git"))) addTracked(path);
  }
  const configs = new Set([config, ...[...files].map((file) => configFor(config, file))]);
  for (const each of configs) {
    const isCovered = inputs.some(({ path }) => isInside(path, join(each.root, "node_modules")));
    for (const file of isCovered ? dependencyFiles(each) : []) visit(file, false, []);
  }
  return [...files].sort(compareText);
}

/** The files of each copy of each package that the config selects. */
export function dependencyFiles({ root, packages }: Config): string[] {
  if (packages.length === 0) return [];
  if (!process.versions.pnp && findUp(".pnp.cjs", root) !== undefined) {
    complain("only Yarn can open the packages of Plug'n'Play. Run this as: yarn ownkey");
  }
  return [...installedPackages(root)]
    .filter(({ name }) => selectionOf(packages, name))
    .flatMap(({ folder }) => filesOfPackage(folder));
}

function isSkipped(folder: string, name: string): boolean {
  const isYarns = name === ".yarn" || name.startsWith(".pnp.");
  return isYarns || SKIPPED_NAMES.has(name) || existsSync(join(folder, name, OUTPUT_MARK));
}
