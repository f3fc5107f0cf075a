/** Finds the source map that a file already has, and chains ours to it. */
import { readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
// Its CommonJS types do not parse.
import type remapping from "@jridgewell/remapping" with { "resolution-mode": "import" };
import { withoutBom } from "./decode";
import { lazy } from "../lazy";

export interface SourceMap {
  version: 3;
  /** Absolute paths, or URLs where an earlier map had them. */
  sources: string[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
}

const loadRemapping = lazy<typeof remapping>("@jridgewell/remapping");
export const loadTracing = lazy<typeof import("@jridgewell/trace-mapping")>(
  "@jridgewell/trace-mapping",
);

/** Only at the very end of the file, where it cannot be part of a string. */
const MAP_COMMENT = /^\/[/*][#@] *sourceMappingURL=([^\s'"`]+?)[ \t]*(?:\*\/)?\s*$/;

/** Splits a trailing `sourceMappingURL` comment from the code. No position moves. */
export function splitMapComment(source: string): { code: string; url?: string } {
  const name = source.lastIndexOf("sourceMappingURL=");
  const start = Math.max(source.lastIndexOf("//", name), source.lastIndexOf("/*", name));
  const url = name > 0 && start >= 0 ? MAP_COMMENT.exec(source.slice(start))?.[1] : undefined;
  return url === undefined ? { code: source } : { code: source.slice(0, start), url };
}

/** The map at `url`. Packages often name one that they do not ship, so a bad one counts as none. */
export function readMap(url: string, filename: string): SourceMap | undefined {
  try {
    const file = pathToFileURL(filename);
    const data = /^data:[^,]*?(;base64)?,(.*)$/s.exec(url);
    const location = data ? file : new URL(url, file);
    let json: string;
    if (!data) json = readFileSync(location, "utf8");
    else json = data[1] ? Buffer.from(data[2], "base64").toString() : decodeURIComponent(data[2]);

    const { AnyMap, encodedMappings } = loadTracing();
    const map = new AnyMap(withoutBom(json), location.href);
    return {
      version: 3,
      sources: map.resolvedSources.map((source) =>
        source.startsWith("file:") ? fileURLToPath(source) : source,
      ),
      sourcesContent: map.sourcesContent,
      names: map.names,
      mappings: encodedMappings(map),
    };
  } catch {
    return undefined;
  }
}

/** The map that a compiler named anywhere in its output. Later steps may have appended code. */
export function embeddedMap(code: string, filename: string): SourceMap | undefined {
  const url = [...code.matchAll(/^\/\/# sourceMappingURL=(data:\S+)/gm)].at(-1)?.[1];
  return url === undefined ? undefined : readMap(url, filename);
}

/** A map from the output of `later` to the sources of `earlier`. */
export function chainMaps(later: SourceMap, earlier: SourceMap): SourceMap {
  const { sources, sourcesContent, names, mappings } = loadRemapping()(
    [{ ...later, sources: [""] }, earlier],
    () => null,
  );
  return { version: 3, sources, sourcesContent, names, mappings } as SourceMap;
}

/** `code` with `map` in a comment. Sources become URLs, so that `#` and `%` in a path survive. */
export function withInlineMap(code: string, map: SourceMap): string {
  const sources = map.sources.map((path) => (isAbsolute(path) ? pathToFileURL(path).href : path));
  const data = Buffer.from(JSON.stringify({ ...map, sources })).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${data}\n`;
}
