/** Comparing paths, and spelling them for stored files. */
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";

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

/** Resolves links in as much of the path as exists. */
export function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}
