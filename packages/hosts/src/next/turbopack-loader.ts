/** The loader for Turbopack. Its rules are plain data, so it reads the config itself. */
import {
  chainMaps,
  type Config,
  loadConfig,
  type ProjectOptions,
  type SourceMap,
} from "../../../core/src";
import { requestInBundle } from "../bundlers/guard";
import { compileScript, NOT_CODE } from "../bundlers/modules";
import { ASSET_QUERY, markAssets } from "./assets";

export interface LoaderOptions {
  dir: string;
  given: ProjectOptions;
  /** Turbopack's cache goes by a loader's options. This changes whenever the output could. */
  key: string;
}

interface Context {
  getOptions(): LoaderOptions;
  resourcePath: string;
  resourceQuery: string;
  callback(error: null, code: Buffer | string, map?: SourceMap): void;
}

const configs = new Map<string, Config>();

/** The loader gets bytes, so that a module which it passes on stays exactly as it was. */
export const raw = true;

export default function loader(
  this: Context,
  content: Buffer,
  given?: SourceMap | string | null,
): void {
  const { resourcePath: filename, resourceQuery } = this;
  const map = typeof given === "string" ? JSON.parse(given) : (given ?? undefined);
  if (NOT_CODE.test(resourceQuery)) return this.callback(null, content, map);

  const config = configOf(this.getOptions());
  const request = requestInBundle(config, filename);
  const standsAlone = resourceQuery === ASSET_QUERY;
  const circumstances = { scriptLoader: "require", standsAlone, hostMap: () => map } as const;
  const text = `${content}`;
  const compiled = request && compileScript(text, request, circumstances);
  const code = markAssets(compiled?.code ?? text, { ...config, filename });
  const chained = compiled?.map && map ? chainMaps(compiled.map, map) : (compiled?.map ?? map);
  this.callback(null, code === text ? content : code, chained);
}

function configOf({ dir, given, key }: LoaderOptions): Config {
  const config = configs.get(key) ?? loadConfig(dir, given);
  configs.set(key, config);
  return config;
}
