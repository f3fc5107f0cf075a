/** One source on its way through Jest's transformer: watchers in, and stack traces kept true. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import {
  chainMaps,
  isTypeScript,
  modeForCopyOf,
  readMap,
  shortHash,
  type SourceMap,
  splitMapComment,
  withInlineMap,
  writeAtomically,
} from "../../../core/src";

export interface Transformed {
  sourceMapPath: string | null;
}

export interface JestSource {
  code: string;
  /** Corrects what Jest's transformer made of `code`. */
  finish(result: Transformed): Transformed;
}

/** `watched` is what the Node hook made of the file. Maps that Jest lacks are kept in `folder`. */
export function forJest(watched: string, filename: string, folder: string): JestSource {
  const { code, url } = splitMapComment(watched);
  const found = url === undefined ? undefined : readMap(url, filename);
  if (!found) return { code: watched, finish: (result) => result };

  // ts-jest checks the types of what it is given, and the helpers have none.
  const prefix = isTypeScript(filename) ? "// @ts-nocheck\n" : "";
  const map: SourceMap = {
    ...found,
    // Jest takes a source for a path, where the hook writes a URL.
    sources: found.sources.map((path) =>
      isAbsolute(path) ? relative(dirname(filename), path) : path,
    ),
    mappings: (prefix && ";") + found.mappings,
  };
  // Jest blanks a shebang only at the very start.
  const body = code.replace(/^#!.*/, "");
  const input = withInlineMap(prefix + body, map);

  function finish(result: Transformed): Transformed {
    const theirs = mapAt(result.sourceMapPath);
    // Babel and SWC chain to the map in the input, and so does coverage. ts-jest does not.
    const leadsToInput = theirs?.sourcesContent?.[0]?.includes(body) ?? false;
    if (theirs && !leadsToInput) return result;
    const json = JSON.stringify(theirs ? chainMaps(theirs, map) : map);
    const path = join(folder, `${shortHash(json)}-${basename(filename)}.map`);
    return keep(path, json, modeForCopyOf(filename)) ? { ...result, sourceMapPath: path } : result;
  }
  return { code: input, finish };
}

/** From its cache, Jest names a map even if it never made one. */
function mapAt(path: string | null): SourceMap | undefined {
  return path && existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

/** Jest's workers may all do this at once. A failure costs only the accuracy of stack traces. */
function keep(path: string, json: string, mode: number): boolean {
  try {
    if (!existsSync(path)) writeAtomically(path, json, { mode });
    return true;
  } catch {
    return false;
  }
}
