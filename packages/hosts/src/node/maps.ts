/** The source maps of a guarded file: as the cache keeps them, and as Node gets them. */
import { dirname, isAbsolute, relative, sep } from "node:path";
import {
  chainMaps,
  type CompileRequest,
  lazy,
  readMap,
  type SourceMap,
  splitMapComment,
  withInlineMap,
  withoutBom,
} from "../../../core/src";

export const loadZlib = lazy<typeof import("node:zlib")>("node:zlib");

/** Marks the map that the hook has put into a file. A compiler that runs later writes its own. */
export const OWN_MAP = "x_ownkey";

export interface Maps extends Pick<SourceMap, "names" | "mappings"> {
  /** `mappings` leads to the text that Node would have run. This goes on through the map which that names. */
  chained?: SourceMap;
}

/** The map that a file names at its end. */
export function mapNamedIn(source: string, filename: string): SourceMap | undefined {
  const { url } = splitMapComment(source);
  return url === undefined ? undefined : readMap(url, filename);
}

/** A dependency's are rarely read, and so are compressed. The project's own are read at each start. */
export function packMaps(own: SourceMap, source: string, task: CompileRequest): string {
  const earlier = mapNamedIn(source, task.filename);
  const chained = earlier && chainMaps(own, earlier);
  if (chained) chained.sources = chained.sources.map((path) => asPathAndUrl(path, task.filename));
  const json = JSON.stringify({ names: own.names, mappings: own.mappings, chained } satisfies Maps);
  return task.dependency ? loadZlib().deflateSync(json, { level: 3 }).toString("base64") : json;
}

export function unpackMaps(packed: string): Maps {
  const json = packed.startsWith("{")
    ? packed
    : loadZlib().inflateSync(Buffer.from(packed, "base64")).toString();
  // Without a prototype, so that no planted key is taken for a map.
  return Object.setPrototypeOf(JSON.parse(json), null);
}

/** `code` with its map in a comment. */
export function withMap(code: string, maps: Maps, source: string, filename: string): string {
  const map = maps.chained ?? {
    version: 3,
    sources: [asPathAndUrl(filename, filename)],
    sourcesContent: [withoutBom(source)],
    ...maps,
  };
  return withInlineMap(code, { ...map, [OWN_MAP]: true } as SourceMap);
}

/** Node reads a map's source as a URL, and nyc as a path. Most relative paths are both. */
function asPathAndUrl(source: string, filename: string): string {
  if (!isAbsolute(source)) return source;
  const path = relative(dirname(filename), source).split(sep).join("/");
  return /[%#?:\\]/.test(path) ? source : path;
}
