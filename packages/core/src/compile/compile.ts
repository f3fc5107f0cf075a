/** Takes one file through a twin. Only the guards change: TypeScript, JSX and the rest stay. */
import {
  type Compiler,
  isForeign,
  type Loader,
  messageOf,
  type Outcome,
} from "../../../common/src";
import { withPins } from "../report/trial";
import { withoutBom } from "../text/decode";
import { chainMaps, readMap, type SourceMap, splitMapComment } from "../text/source-maps";
import { driveBabel } from "./babel";
import { chooseDriver } from "./choose";
import type { Revise } from "./job";
import { policiesFor, type PolicyRequest } from "./policy";
import { sentByOthers } from "./sent/sent";
import type { Syntax } from "./syntax";

export interface CompileRequest extends Syntax, PolicyRequest {
  compiler?: Compiler;
  /** The folder whose `@swc/core` counts. The default is the current one. */
  root?: string;
  /** `true` also chains to the map that the source names; `"own"` leaves that to the caller. */
  sourceMap?: boolean | "own";
  /** How a file that is no ES module gets imported helpers. By default its text decides. */
  scriptLoader?: Loader;
  /** Each statement stays on its line, for a host that reads no source map. */
  keepsLines?: boolean;
  /** The text is what Vue has made of a file whose scripts were guarded before. */
  onlyTemplate?: boolean;
}

export interface Compiled extends Outcome {
  /** The source itself, comments and all, when there was nothing to guard. */
  code: string;
  changed: boolean;
  /** Present if asked for and the code changed. Changed code has no `sourceMappingURL` comment. */
  map: SourceMap | undefined;
  /** The error for which `orLeftAlone` has left the file alone. */
  refusal?: string;
}

export function unchanged(code: string): Compiled {
  const outcome: Outcome = { sites: [], helpers: [], loader: "inline", prefix: "" };
  return { ...outcome, code, changed: false, map: undefined };
}

/** Neither a file that only a pattern selects, nor one in another language, is worth failing for. */
export function orLeftAlone(
  source: string,
  request: CompileRequest,
  run: () => Compiled,
): Compiled {
  try {
    return run();
  } catch (error) {
    if (!request.dependency?.isByPattern && !isForeign(request.filename)) throw error;
    return { ...unchanged(source), refusal: messageOf(error).split("\n")[0] };
  }
}

/** Throws `ownkey: <file>:<line>:<column>: <cause>` for bad input. */
export function compile(source: string, request: CompileRequest, revise?: Revise): Compiled {
  const { filename, options, scriptLoader, compiler = "auto", root = process.cwd() } = request;
  const text = withoutBom(source);
  const { code, url } = splitMapComment(text);
  const policies = policiesFor(text, revise ? { filename, options } : request);
  const sourceMap = Boolean(request.sourceMap);
  const job = { ...request, ...policies, source: code, revise, scriptLoader, sourceMap };

  const needsBabel = revise || job.pins.length > 0 || request.keepsLines;
  const alone = (needsBabel ? driveBabel : chooseDriver(compiler, root))(job);
  // This reads the whole package, which one without a site is spared.
  const sent = alone ? sentByOthers(filename, root) : [];
  const output = sent.length > 0 ? driveBabel({ ...job, sent }) : alone;
  if (!output) return unchanged(withPins(source, request.trial));

  const ours: SourceMap | undefined = output.map && {
    version: 3,
    sources: [filename],
    sourcesContent: [text],
    names: output.map.names,
    mappings: output.map.mappings,
  };
  const earlier =
    request.sourceMap === true && url !== undefined ? readMap(url, filename) : undefined;
  const map = ours && earlier ? chainMaps(ours, earlier) : ours;
  return { ...output.outcome, code: output.code, changed: true, map };
}
