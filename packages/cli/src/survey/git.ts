/** Which files git ignores, and which of those it tracks all the same. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import which from "which";
import { foldersUp, hasCode, isInside, portablePath, sourceFrom } from "../../../core/src";

/** The outermost first, since a deeper file wins. */
export type IgnoreRules = readonly { base: string; patterns: Ignore }[];

/** The rules that reach `folder` from above: up to the repository's top, or else the project's. */
export function rulesAbove(folder: string, projectRoot: string): IgnoreRules {
  const chain = foldersUp(folder).reverse();
  const top = chain.findLast((path) => existsSync(join(path, ".git"))) ?? projectRoot;
  if (!isInside(top, folder)) return [];
  let rules = read(join(top, ".git/info/exclude"), top);
  for (const path of chain.filter((each) => isInside(top, each))) {
    // A folder that the user names is wanted, with all that is in it.
    if (isIgnored(rules, path, true)) return [];
    if (path !== folder) rules = withRulesOf(rules, path);
  }
  return rules;
}

export function withRulesOf(rules: IgnoreRules, folder: string): IgnoreRules {
  return [
    ...rules.map((each) => entering(each, folder)),
    ...read(join(folder, ".gitignore"), folder),
  ];
}

/** If these patterns ignore `folder`, a deeper file has overruled them, as `!build/` does. */
function entering(rule: IgnoreRules[number], folder: string): IgnoreRules[number] {
  if (!isIgnored([rule], folder, true)) return rule;
  const literal = portablePath(rule.base, folder).replace(/[\\*?[\] ]/g, "\\$&");
  return { ...rule, patterns: matcher().add(rule.patterns).add(`!/${literal}/`) };
}

const matcher = (): Ignore => ignore({ ignorecase: false, allowRelativePaths: true });

/** The files under `folder` that were added by force, or before a rule ignored them. */
export function trackedButIgnored(folder: string): string[] {
  const git = findGit(folder);
  if (!git) return [];
  // A repository's own config can name a program as its file monitor. Scanning runs nothing.
  const args = "-c core.fsmonitor=false ls-files -z --cached --ignored --exclude-standard";
  const options = { cwd: folder, encoding: "utf8", maxBuffer: Infinity } as const;
  const { status, stdout } = spawnSync(git, args.split(" "), options);
  const names = status === 0 ? stdout.split("\0").filter(Boolean) : [];
  return names.map((name) => join(folder, name));
}

/** Windows looks in the current folder first, and so does a PATH with "." in it. */
function findGit(folder: string): string | undefined {
  const isForeign = (path: string): boolean =>
    !isAbsolute(path) || [folder, process.cwd()].includes(dirname(path));
  return which
    .sync("git", { all: true, nothrow: true, pathExt: ".EXE" })
    ?.find((path) => !isForeign(path));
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
    return [{ base, patterns: matcher().add(text) }];
  } catch (error) {
    if (hasCode(error, "ENOENT", "ENOTDIR", "EISDIR", "EACCES")) return [];
    throw error;
  }
}
