/** The thread that compiles for the hook. It must answer whatever happens, or its caller hangs. */
import { dirname, isAbsolute, relative, sep } from "node:path";
import { workerData } from "node:worker_threads";
import { compileHostText, splitMapComment, withInlineMap, withoutBom } from "../../../core/src";
import { DIRECT_MAP } from "./coverage";
import type { Answer, Line, Question } from "./thread";

const { port, answered } = workerData as Line;

function answer({ source, task }: Question): Answer {
  try {
    const { code, map, prefix, sites } = compileHostText(source, { ...task, sourceMap: true });
    if (!map) return { code, prefix, sites };
    const sources = map.sources.map((path) => asPathAndUrl(path, task.filename));
    const isDirect = map.sourcesContent?.[0] === withoutBom(source) && !splitMapComment(source).url;
    const final = { ...map, sources, ...(isDirect && { [DIRECT_MAP]: true }) };
    return { code: withInlineMap(code, final), prefix, sites };
  } catch (error) {
    return (error as Error).message;
  }
}

/** Node reads a map's source as a URL, and nyc as a path. Most relative paths are both. */
function asPathAndUrl(source: string, filename: string): string {
  if (!isAbsolute(source)) return source;
  const path = relative(dirname(filename), source).split(sep).join("/");
  return /[%#?:\\]/.test(path) ? source : path;
}

port.on("message", (question: Question) => {
  port.postMessage(answer(question));
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
