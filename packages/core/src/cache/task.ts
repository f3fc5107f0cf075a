/** What the Node hook asks for when it meets a file, and what it gets. */
import { dirname, isAbsolute, relative, sep } from "node:path";
import { type Position } from "../../../common/src";
import type { CompileRequest } from "../compile/compile";
import { compileHostText } from "../compile/host-text";
import type { Config } from "../config/config";
import { requestFor } from "../config/nearest";
import { isOwnFile } from "../installation";
import { lazy } from "../lazy";
import { isInSession } from "../report/session";
import { withoutBom } from "../text/decode";
import { splitMapComment, withInlineMap } from "../text/source-maps";

export const loadZlib = lazy<typeof import("node:zlib")>("node:zlib");

/** Marks a source map that leads straight from the hook's output to the file that Node would have run. */
export const DIRECT_MAP = "x_ownkey_direct";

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
  code: string;
  /** What the names of its helpers start with. Empty if it got no guard. */
  prefix: string;
  /** Where its guards are. Only `ownkey run` needs them, so they stay as `line:column` with spaces between. */
  sites: string;
  /** Why it was left alone. */
  refusal?: string;
  /** The deflated mappings, if `code` has no map in a comment. */
  mappings?: Uint8Array;
}

/** `NODE_OPTIONS` also reaches package managers and nyc's launcher. */
const TOOLING =
  /[\\/](\.yarn[\\/](releases|plugins|sdks|bin|lib)[\\/]|\.pnp\.[^\\/]+$|node[\\/]corepack[\\/]|pnpm\.[cm]js$|\.?node-spawn-wrap-)/;
const PACKAGE_MANAGER = /[\\/]node_modules[\\/](npm|pnpm|yarn|corepack|@yarnpkg[\\/]cli-dist)[\\/]/;

/** Nothing for a file that is left alone. */
export function taskFor(
  setup: Setup,
  filename: string,
  isModule: boolean,
): CompileRequest | undefined {
  if (isOwnFile(filename) || TOOLING.test(filename)) return undefined;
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
    sourceType: isModule ? "module" : undefined,
    keepsLines: setup.keepsLines,
    sourceMap: !setup.keepsLines && (request.dependency && !setup.mapsAll ? "own" : true),
  };
}

export function prepare(source: string, task: CompileRequest): Prepared {
  const { code, map, prefix, sites, refusal } = compileHostText(source, task);
  const places = sites.map(({ line, column }) => `${line}:${column}`).join(" ");
  const prepared = { code, prefix, sites: places, refusal };
  if (!map) return prepared;
  if (task.sourceMap === "own") {
    return { ...prepared, mappings: loadZlib().deflateRawSync(map.mappings, { level: 3 }) };
  }
  const sources = map.sources.map((path) => asPathAndUrl(path, task.filename));
  const isDirect = map.sourcesContent?.[0] === withoutBom(source) && !splitMapComment(source).url;
  const final = { ...map, sources, ...(isDirect && { [DIRECT_MAP]: true }) };
  return { ...prepared, code: withInlineMap(code, final) };
}

export function positionsOf({ sites }: Prepared): Position[] {
  const places = sites === "" ? [] : sites.split(" ").map((place) => place.split(":").map(Number));
  return places.map(([line, column]) => ({ line, column }));
}

/** Node reads a map's source as a URL, and nyc as a path. Most relative paths are both. */
function asPathAndUrl(source: string, filename: string): string {
  if (!isAbsolute(source)) return source;
  const path = relative(dirname(filename), source).split(sep).join("/");
  return /[%#?:\\]/.test(path) ? source : path;
}
