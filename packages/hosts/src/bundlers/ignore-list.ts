/**
 * Puts the runtime on the `ignoreList` of a bundle's source map, so that a debugger steps over it.
 *
 * Inline helpers stay unmapped instead. Given a source of their own, c8 would count them as the
 * user's code.
 */
import type { BuildOptions, BuildResult, Metafile, PluginBuild } from "esbuild";
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { distFile, isOwnFile, splitMapComment, writeAtomically } from "../../../core/src";
import { onMetafile } from "./esbuild-metafile";

interface MapOfBundle {
  sources?: (string | null)[];
  sourcesContent?: (string | null)[];
  ignoreList?: number[];
  x_google_ignoreList?: number[];
}

const RUNTIME_FILE = /(^|\/)dist\/runtime\/\w+\.m?js(\?|$)/;
const INLINE_MAP = /^(data:application\/json;(?:charset=utf-8;)?base64,)(.*)$/;
const MAY_HOLD_MAP = /\.[cm]?js(\.map)?(\?|$)/;

/** A linked copy has another path, but the same first line. */
const isRuntime = (source: string | null, content: string | null | undefined): boolean =>
  RUNTIME_FILE.test(source ?? "") &&
  (!!source?.includes("ownkey/dist/") || !!content?.startsWith("/* ownkey-file: off"));

/** Nothing if it stays as it is. */
function inMap(json: string): string | undefined {
  const map = json.includes("dist/runtime/") ? parsed(json) : {};
  const ours = (map.sources ?? []).flatMap((source, index) =>
    isRuntime(source, map.sourcesContent?.[index]) ? index : [],
  );
  const listed = map.ignoreList ?? map.x_google_ignoreList ?? [];
  if (ours.every((index) => listed.includes(index))) return undefined;
  return JSON.stringify({ ...map, ignoreList: [...new Set([...listed, ...ours])] });
}

/** A build may copy any file. */
function parsed(json: string): MapOfBundle {
  try {
    return JSON.parse(json) as MapOfBundle;
  } catch {
    return {};
  }
}

/** The same for a file of the output: a map, or a script that has one inside. */
function inOutput(name: string, text: string): string | undefined {
  if (/\.map(\?|$)/.test(name)) return inMap(text);
  const { code, url = "" } = splitMapComment(text);
  const [, start, data] = INLINE_MAP.exec(url) ?? [];
  const map = data && inMap(Buffer.from(data, "base64").toString());
  return map
    ? `${code}//# sourceMappingURL=${start}${Buffer.from(map).toString("base64")}\n`
    : undefined;
}

/** Rollup and Rolldown list all of node_modules, unless the user has a rule. A link lies outside. */
export function ignoreInRollup(options: { sourcemapIgnoreList?: unknown }): object | null {
  if (options.sourcemapIgnoreList !== undefined || distFile("").includes("node_modules"))
    return null;
  const sourcemapIgnoreList = (source: string, map: string): boolean =>
    source.includes("node_modules") || isOwnFile(resolve(dirname(map), source));
  return { ...options, sourcemapIgnoreList };
}

export function ignoreInEsbuild(build: PluginBuild): void {
  const options = build.initialOptions;
  if (!options.sourcemap || !options.bundle) return;
  onMetafile(build, options, ({ outputs = {} }, result) =>
    inEsbuildOutput(result, outputs, options),
  );
}

function inEsbuildOutput(
  { outputFiles }: BuildResult,
  outputs: Metafile["outputs"],
  { absWorkingDir = ".", sourcemap }: BuildOptions,
): void {
  const isInline = sourcemap === "inline" || sourcemap === "both";
  const holdsMap = (name: string): boolean =>
    MAY_HOLD_MAP.test(name) && (isInline || name.endsWith(".map"));
  for (const file of outputFiles?.filter(({ path }) => holdsMap(path)) ?? []) {
    const text = inOutput(file.path, file.text);
    if (text) file.contents = Buffer.from(text);
  }
  for (const name of outputFiles ? [] : Object.keys(outputs).filter(holdsMap)) {
    const path = resolve(absWorkingDir, name);
    const text = existsSync(path) && inOutput(name, readFileSync(path, "utf8"));
    if (text) writeAtomically(path, text);
  }
}

/** The parts of the interfaces of webpack and Rspack that are used here. */
export interface WebpackWithAssets {
  options: { devtool?: unknown };
  webpack: {
    Compilation: { PROCESS_ASSETS_STAGE_DEV_TOOLING: number };
    sources: { RawSource: new (text: string) => object };
  };
  hooks: { thisCompilation: { tap(name: string, listener: (each: Assets) => void): void } };
}
interface Assets {
  hooks: { processAssets: { tap(options: object, listener: () => void): void } };
  getAssets(): readonly { name: string; source: { source(): string | Buffer } }[];
  updateAsset(name: string, source: object): void;
}

export function ignoreInWebpack({ options, webpack, hooks }: WebpackWithAssets): void {
  const stage = webpack.Compilation.PROCESS_ASSETS_STAGE_DEV_TOOLING + 1;
  hooks.thisCompilation.tap("ownkey", (compilation) =>
    compilation.hooks.processAssets.tap({ name: "ownkey", stage }, () => {
      const isInline = String(options.devtool).includes("inline");
      for (const asset of compilation.getAssets()) {
        const { name } = asset;
        if (!MAY_HOLD_MAP.test(name) || !(isInline || name.includes(".map"))) continue;
        const text = inOutput(name, asset.source.source().toString());
        if (text) compilation.updateAsset(name, new webpack.sources.RawSource(text));
      }
    }),
  );
}
