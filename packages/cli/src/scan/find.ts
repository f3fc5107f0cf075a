/** Finds the scripts under some paths, less what git ignores. */
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { isComponent } from "../../../bundlers/src/components";
import type { Config } from "../../../bundlers/src/config";
import { compareText } from "../group";
import { type IgnoreRules, isIgnored, rulesAbove, withRulesOf } from "../gitignore";
import { type Input, isScript, OUTPUT_MARK, SKIPPED_NAMES } from "../inputs";
import { isInside } from "../paths";

type OnError = (path: string, error: unknown) => void;

/** A file that is named counts even if git ignores it. Like git, the walk follows no link. */
export function findScripts(inputs: readonly Input[], config: Config, onError: OnError): string[] {
  const files = new Set<string>();

  function visit(path: string, isFolder: boolean, above: IgnoreRules): void {
    try {
      if (isFolder) walk(path, withRulesOf(above, path));
      else if (isScript(path) || isComponent(path)) files.add(path);
    } catch (error) {
      onError(path, error);
    }
  }

  function walk(folder: string, rules: IgnoreRules): void {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      const isFolder = entry.isDirectory();
      if (SKIPPED_NAMES.has(entry.name) || !(isFolder || entry.isFile())) continue;
      if (isFolder && existsSync(join(path, OUTPUT_MARK))) continue;
      if (!isIgnored(rules, path, isFolder)) visit(path, isFolder, rules);
    }
  }

  for (const { path, isFolder } of inputs) {
    visit(path, isFolder, isFolder ? rulesAbove(path, config.root) : []);
  }
  for (const name of config.packages) {
    const folder = join(config.root, "node_modules", name);
    if (existsSync(folder) && inputs.some(({ path }) => isInside(path, folder))) {
      visit(realpathSync.native(folder), true, []);
    }
  }
  return [...files].sort(compareText);
}
