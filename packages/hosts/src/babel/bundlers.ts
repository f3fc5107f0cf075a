/**
 * Under a bundler, Babel's files import the helpers, so that the bundle has them once. Each host gets
 * a specifier that it will not leave external, since the built program may have no ownkey to load.
 */
import type { TransformOptions } from "@babel/core";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import {
  distFile,
  folderOfPackage,
  hashOf,
  isInside,
  type Loader,
  portablePath,
  RUNTIME,
  runtimeModule,
  userCacheFolder,
  writeAtomically,
} from "../../../core/src";
import { asOwnFile, seesOwnkey } from "../bundlers/webpack-request";

export interface SharedHelpers {
  helpers: "import";
  runtime: string;
  scriptLoader?: Loader;
}

/** Nothing where the helpers must stay inline. `given` is the plugin's option `runtime`. */
export function sharedHelpers(
  file: string,
  options: TransformOptions,
  given: string | undefined,
): SharedHelpers | undefined {
  const { caller, parserOpts, cwd } = options as TransformOptions & { cwd: string };
  const { name, metroSourceType } = { ...caller } as Record<string, unknown>;
  const byPath = (runtime: string | undefined): SharedHelpers | undefined => {
    const path = runtime && portablePath(dirname(file), runtime);
    // On Windows, no relative path leads to another drive.
    if (!path || isAbsolute(path)) return undefined;
    return { helpers: "import", runtime: path.startsWith("../") ? path : `./${path}` };
  };

  const isLoader = name === "babel-loader" || name === "next-babel-turbo-loader";
  if (isLoader && !process.env.TURBOPACK) {
    const request = seesOwnkey(dirname(file)) ? RUNTIME : byPath(runtimeModule("index"))?.runtime;
    return request ? { helpers: "import", runtime: `./${asOwnFile(request)}` } : undefined;
  }
  if (isLoader) return byPath(ifInstalledFor(cwd, runtimeModule("current")));
  if (name === "metro") {
    // Polyfills run before there is a `require`. jest-expo calls itself Metro, and reads no .mjs.
    const isPolyfill = metroSourceType === "script" || /[/\\](js-)?polyfills[/\\]/.test(file);
    return isPolyfill ? undefined : byPath(ifInstalledFor(cwd, distFile("runtime/index.js")));
  }
  const isRollup = name === "@rollup/plugin-babel" && existsSync(file);
  const isVite = !name && parserOpts?.allowAwaitOutsideFunction && hasViteBabel(cwd);
  if (!isRollup && !isVite) return byPath(given);
  const shared = byPath(runtimeForRollup());
  // Rollup follows a `require` only if a CommonJS plugin comes later.
  return shared && { ...shared, scriptLoader: "inline" };
}

/** Metro and Turbopack read nothing outside the project, where a linked ownkey may lie. */
function ifInstalledFor(cwd: string, runtime: string): string | undefined {
  const [project, ...rest] = runtime.split(/[/\\]node_modules[/\\]/);
  return rest.length > 0 && isInside(project, cwd) ? runtime : undefined;
}

/** These do not name themselves to Babel. They are known by that option of the parser. */
function hasViteBabel(cwd: string): boolean {
  return ["@vitejs/plugin-react", "@rolldown/plugin-babel"].some((it) => folderOfPackage(it, cwd));
}

let copy: { path: string | undefined } | undefined;

/**
 * Rollup tests `external` on a resolved path, often with /node_modules/. So it gets a copy of the
 * runtime in the user's cache folder. That has no extension, so no plugin compiles it.
 */
function runtimeForRollup(): string | undefined {
  if (copy) return copy.path;
  copy = { path: undefined };
  try {
    if (preservesModules()) return undefined;
    const code = readFileSync(runtimeModule("current"), "utf8");
    const path = join(userCacheFolder(), "runtime", `ownkey-${hashOf(code).slice(0, 12)}`);
    if (!existsSync(path)) writeAtomically(path, code);
    return (copy.path = path);
  } catch {
    return undefined;
  }
}

/** That option lays the output out like the folders of all modules, so one more would move them. */
function preservesModules(): boolean {
  const words = process.argv.slice(1);
  const configs = readdirSync(".").filter((name) => /^(rollup|rolldown|vite|tsdown)\./.test(name));
  const files = [...configs, ...words.map((word) => word.replace(/^--config=/, ""))].filter(
    (path) => /\.[cm]?[jt]s$/.test(path) && statSync(path, { throwIfNoEntry: false })?.isFile(),
  );
  const texts = [...words, ...files.map((path) => readFileSync(path, "utf8"))];
  return texts.some((text) => /preserveModules|unbundle/.test(text));
}
