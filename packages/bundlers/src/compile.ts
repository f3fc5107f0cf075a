/** Takes one file through a twin. Only the guards change: TypeScript, JSX and the rest stay. */
import { chooseTwin } from "./choose-twin";
import { withoutBom } from "./decode";
import { type Disguise, driveBabel } from "./drive-babel";
import type { Compiler, FileOptions } from "./project-options";
import { type ScriptLoader, sharingHelpers } from "./share-helpers";
import { chainMaps, readMap, type SourceMap, splitMapComment } from "./source-maps";
import { type SourceType, sourceTypeOf } from "./syntax";
import { addsGuards, type Driver } from "./twin";

export interface CompileRequest {
  /** Absolute. Its extension decides the syntax, unless `extension` is given. */
  filename: string;
  extension?: string;
  options: FileOptions;
  compiler?: Compiler;
  /** The folder whose `@swc/core` counts. The default is the current one. */
  root?: string;
  sourceType?: SourceType;
  /** `true` also chains to the map that the source names; `"own"` leaves that to the caller. */
  sourceMap?: boolean | "own";
  scriptLoader?: ScriptLoader;
}

export interface Compiled {
  /** The source itself, comments and all, when there was nothing to guard. */
  code: string;
  changed: boolean;
  /** Present if asked for and the code changed. Changed code has no `sourceMappingURL` comment. */
  map: SourceMap | undefined;
}

/** Throws `ownkey: <file>:<line>:<column>: <cause>` for bad input. */
export function compile(source: string, request: CompileRequest, disguise?: Disguise): Compiled {
  const { filename, extension, options, scriptLoader, sourceMap = false } = request;
  const text = withoutBom(source);
  const { code, url } = splitMapComment(text);
  const sourceType = request.sourceType ?? sourceTypeOf(filename);
  const job = { source: code, filename, extension, sourceType, options, sourceMap: !!sourceMap };

  const twin: Driver = disguise
    ? (each) => driveBabel(each, disguise)
    : chooseTwin(request.compiler ?? "auto", request.root ?? process.cwd());
  const output = (scriptLoader ? sharingHelpers(twin, scriptLoader) : twin)(job);
  if (!addsGuards(job, output)) return { code: source, changed: false, map: undefined };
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
