/** Where this copy of ownkey is, which build it is, and where it may keep a cache. */
import { readFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { findUp, nativePath } from "./files/paths";
import { lazy } from "./lazy";

export const loadOs = lazy<typeof import("node:os")>("node:os");

const DIST = join(__dirname, "../..");

const OWN_FILES = nativePath(DIST) + sep;

export const PACKAGE_ROOT = dirname(DIST);

export const distFile = (path: string): string => join(DIST, path);

/** The file of one of the entries in packages/hosts, for a process that is told to load it. */
export const entryFile = (name: string): string => join(DIST, `hosts/src/entries/${name}.js`);

/** "index" is all of `ownkey/runtime`. "current" lacks what only the output of ownkey 0.1 calls. */
export const runtimeModule = (part: string): string => join(DIST, `runtime/${part}.mjs`);

let parts: Record<string, string[]> | undefined;

/** The smallest part of the runtime that has all these helpers. */
export function partWith(helpers: readonly string[]): string {
  parts ??= JSON.parse(readFileSync(join(DIST, "runtime/parts.json"), "utf8")) as Record<
    string,
    string[]
  >;
  const fits = ([, names]: [string, string[]]): boolean =>
    helpers.every((name) => names.includes(name));
  return Object.entries(parts).find(fits)?.[0] ?? "current";
}

/** ownkey never compiles itself, even as a linked copy outside node_modules. */
export function isOwnFile(filename: string): boolean {
  return nativePath(filename).startsWith(OWN_FILES);
}

export const BUILD_ID_FILE = join(DIST, "build-id.txt");

let id: string | undefined;

/** The version and a hash of the build: installs from git differ under one version. */
export function buildId(): string {
  return (id ??= readFileSync(BUILD_ID_FILE, "utf8"));
}

/** Never the shared temporary folder, where another user could plant code. */
export function cacheFolder(root: string): string {
  const { OWNKEY_CACHE_DIR } = process.env;
  if (OWNKEY_CACHE_DIR) return resolve(OWNKEY_CACHE_DIR);
  const modules = findUp("node_modules", root);
  return modules === undefined ? userCacheFolder() : join(modules, ".cache/ownkey");
}

export function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(loadOs().homedir(), ".cache"), "ownkey");
}
