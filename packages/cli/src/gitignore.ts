/** Git's ignore rules, as they stand in one folder. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { hasCode } from "./failure";
import { sourceFrom } from "./source";
import { isInside, portablePath } from "./paths";

/** The outermost first, since a deeper file wins. */
export type IgnoreRules = readonly { base: string; patterns: Ignore }[];

/** The rules that reach `folder` from above: up to the repository's top, or else the project's. */
export function rulesAbove(folder: string, projectRoot: string): IgnoreRules {
  const chain = [folder];
  while (dirname(chain[0]) !== chain[0]) chain.unshift(dirname(chain[0]));
  const top = chain.findLast((path) => existsSync(join(path, ".git"))) ?? projectRoot;
  if (!isInside(top, folder)) return [];
  const rules = chain
    .filter((path) => path !== folder && isInside(top, path))
    .reduce(withRulesOf, read(join(top, ".git/info/exclude"), top));
  // A folder that the user names is wanted, and a rule that ignores it would ignore all inside.
  return isIgnored(rules, folder, true) ? [] : rules;
}

export function withRulesOf(rules: IgnoreRules, folder: string): IgnoreRules {
  return [...rules, ...read(join(folder, ".gitignore"), folder)];
}

export function isIgnored(rules: IgnoreRules, path: string, isFolder: boolean): boolean {
  return rules.reduce((verdict, { base, patterns }) => {
    if (path === base) return verdict;
    const { ignored, unignored } = patterns.test(portablePath(base, path) + (isFolder ? "/" : ""));
    return ignored || (verdict && !unignored);
  }, false);
}

function read(file: string, base: string): IgnoreRules {
  try {
    const { text } = sourceFrom(readFileSync(file), file);
    return [{ base, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }];
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR", "EISDIR", "EACCES")) return [];
    throw error;
  }
}
