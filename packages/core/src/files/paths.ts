/** Compares paths, searches upwards from them, and spells them for stored files. */
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, normalize, relative, sep } from "node:path";

/** A path with forward slashes, as stored files and tables have it on every system. */
export function portablePath(from: string, file: string): string {
  return relative(from, file).replaceAll(sep, "/");
}

/** A relative path as a URL, with nothing in it that would end a comment or start a query. */
export function asUrl(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/").replaceAll("'", "%27");
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Under Node's `--permission`, `existsSync` throws for a path that may not be read. */
export function exists(path: string): boolean {
  try {
    return existsSync(path);
  } catch {
    return false;
  }
}

/** Resolves links in as much of the path as exists. */
export function realPathOf(path: string): string {
  if (exists(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}

/** On Windows, hosts differ in their slashes and in the case of a drive or a folder. */
export function nativePath(path: string): string {
  if (sep === "/") return path;
  const plain = normalize(path).replace(/^\\\\\?\\(UNC\\)?/, (_, unc) => (unc ? "\\\\" : ""));
  return realPathOf(plain.replace(/^[a-z]:/, (drive) => drive.toUpperCase()));
}

/** The folder and all above it, the nearest first. */
export function foldersUp(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUp(dirname(folder))];
}

/** The nearest `name` in or above `folder`. */
export function findUp(name: string, folder: string): string | undefined {
  return foldersUp(folder)
    .map((each) => join(each, name))
    .find(exists);
}

/** The top of the git checkout or worktree around `folder`. A submodule is part of its parent. */
export function checkoutOf(folder: string): string | undefined {
  return foldersUp(folder).find((each) => {
    const git = join(each, ".git");
    if (!existsSync(git)) return false;
    if (statSync(git).isDirectory()) return true;
    // The file names the real git folder, as in "gitdir: ../.git/modules/vendor".
    const steps = readFileSync(git, "utf8").split(/[/\\]/);
    return steps.lastIndexOf("modules") <= steps.lastIndexOf("worktrees");
  });
}
