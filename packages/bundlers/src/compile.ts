/** Takes one file through a twin. Only the guards change: TypeScript, JSX and the rest stay. */
import { withoutBom } from "./decode";
import { driveBabel } from "./drive-babel";
import type { Compiler, FileOptions } from "./project-options";
import { chainMaps, readMap, type SourceMap, splitMapComment } from "./source-maps";
import { type SourceType, sourceTypeOf } from "./syntax";

export interface CompileRequest {
  /** Absolute. Its extension decides the syntax. */
  filename: string;
  options: FileOptions;
  compiler?: Compiler;
  /** The folder whose `@swc/core` counts. The default is the current one. */
  root?: string;
  sourceType?: SourceType;
  /** `true` also chains to the map that the source names; `"own"` leaves that to the caller. */
  sourceMap?: boolean | "own";
}

export interface Compiled {
  /** The source itself, comments and all, when there was nothing to guard. */
  code: string;
  changed: boolean;
  /** Present if asked for and the code changed. Changed code has no `sourceMappingURL` comment. */
  map: SourceMap | undefined;
}

/** Throws `ownkey: <file>:<line>:<column>: <cause>` for bad input. */
export function compile(source: string, request: CompileRequest): Compiled {
  const { filename, options, sourceType = sourceTypeOf(filename), sourceMap = false } = request;
  const text = withoutBom(source);
  const { code, url } = splitMapComment(text);
  const job = { source: code, filename, sourceType, options, sourceMap: sourceMap !== false };
  const output = driveBabel(job);

  if (countGeneratedNames(output.code) === countGeneratedNames(code)) {
    return { code: source, changed: false, map: undefined };
  }
  if (!output.map) return { code: output.code, changed: true, map: undefined };

  const { names, mappings } = output.map;
  const map: SourceMap = {
    version: 3,
    sources: [filename],
    sourcesContent: [text],
    names,
    mappings,
  };
  const earlier = sourceMap === true && url !== undefined ? readMap(url, filename) : undefined;
  return { code: output.code, changed: true, map: earlier ? chainMaps(map, earlier) : map };
}

/** Every guard names a helper. Printing alone changes the layout, so the texts cannot be compared. */
function countGeneratedNames(code: string): number {
  return code.match(/_ownkey\d*_/g)?.length ?? 0;
}
