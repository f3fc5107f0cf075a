/** What the Node hook asks for when it meets a file, and what it gets. */
import {
  type CompileRequest,
  type Config,
  isInSession,
  isOwnFile,
  type Position,
  requestFor,
} from "../../../../core/src";

/** Plain data: a config, and how the code that it selects is run. */
export interface Setup {
  config: Config;
  /** The code runs in a test runner's sandbox, which lacks the helpers that the hook declares. */
  isSandboxed: boolean;
  /** Coverage, a debugger or the user wants Node to have the source map of every file. */
  mapsAll: boolean;
  /** The host reads no source map from a plugin. */
  keepsLines?: boolean;
}

export interface Prepared {
  /** Changed code has no `sourceMappingURL` comment. */
  code: string;
  /** What the names of its helpers start with. Empty if it got no guard. */
  prefix: string;
  /** Where its guards are. Only `ownkey run` needs them, so they stay as `line:column` with spaces between. */
  sites: string;
  /** Why it was left alone. */
  refusal?: string;
  /** Its source maps, as `packMaps` stores them. */
  maps?: string;
}

/** `NODE_OPTIONS` also reaches package managers and nyc's launcher. */
const TOOLING =
  /[\\/](\.yarn[\\/](releases|plugins|sdks|bin|lib)[\\/]|\.pnp\.[^\\/]+$|node[\\/]corepack[\\/]|pnpm\.[cm]js$|\.?node-spawn-wrap-)/;
const PACKAGE_MANAGER = /[\\/]node_modules[\\/](npm|pnpm|yarn|corepack|@yarnpkg[\\/]cli-dist)[\\/]/;

export const isTooling = (filename: string): boolean => TOOLING.test(filename);

/** By its main script, wherever a system has installed it. */
export const isPackageManager = (main: string): boolean =>
  isTooling(main) || PACKAGE_MANAGER.test(main) || /[\\/]bin[\\/](np[mx]-cli|yarn)\.js$/.test(main);

/**
 * Nothing for a file that is left alone. The task names the file's entry in the cache, so it holds
 * nothing that depends on Node's version or flags: `ownkey warm` cannot know those.
 */
export function taskFor(setup: Setup, filename: string): CompileRequest | undefined {
  if (isOwnFile(filename) || isTooling(filename)) return undefined;
  const request = requestFor(setup.config, filename);
  if (!request || (request.dependency?.isByPattern && PACKAGE_MANAGER.test(filename))) {
    return undefined;
  }
  // `ownkey migrate` must fail where a build would: a function that is turned into text loses its helpers.
  const isTrial = isInSession && !request.dependency && request.options.mode === "enforce";
  return {
    ...request,
    // Neither kind needs resolving, from a dependency or from outside the project.
    options: { ...request.options, helpers: setup.isSandboxed || isTrial ? "inline" : "import" },
    scriptLoader: "global",
    // Profilers, loggers and source-map-support take lines straight from V8. Only Babel can keep them.
    keepsLines: setup.keepsLines || (!setup.isSandboxed && request.compiler !== "swc"),
    sourceMap: !setup.keepsLines && "own",
  };
}

export function positionsOf({ sites }: Prepared): Position[] {
  const places = sites === "" ? [] : sites.split(" ").map((place) => place.split(":").map(Number));
  return places.map(([line, column]) => ({ line, column }));
}
