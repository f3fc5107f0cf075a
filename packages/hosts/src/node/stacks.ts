/**
 * Keeps stack traces true. Node reads a source map as it loads each file, and that would double the
 * start of a program with many dependencies. So it gets the maps of the project's own files, and a
 * dependency's is decoded here, when a stack trace first has a frame in it.
 */
import Module from "node:module";
import { hasFlag } from "./flags";
import { follow, type GuardedFiles, pathOf } from "./positions";

type Prepare = (error: Error, frames: NodeJS.CallSite[]) => unknown;

const canMend = (): boolean =>
  !hasFlag("--frozen-intrinsics") &&
  typeof Error.prepareStackTrace === "function" &&
  Object.getOwnPropertyDescriptor(Error, "prepareStackTrace")?.writable === true;

/** Whether something other than our stack traces reads source maps, or those cannot be mended. */
export function needsAllMaps(): boolean {
  const { sourceMapsEnabled, env } = process;
  return sourceMapsEnabled || Boolean(env.NODE_V8_COVERAGE) || hasFlag("--inspect") || !canMend();
}

export function mendStacks(files: GuardedFiles, mapsAll: boolean): void {
  const { setSourceMapsSupport } = Module as {
    setSourceMapsSupport?(on: true, how: object): void;
  };
  if (mapsAll || !setSourceMapsSupport) process.setSourceMapsEnabled(true);
  else setSourceMapsSupport(true, { nodeModules: false, generatedCode: true });
  if (!canMend()) return;

  const format = Error.prepareStackTrace as Prepare;
  Error.prepareStackTrace = (error, frames) => {
    const stack = format(error, frames);
    try {
      return typeof stack === "string" ? mended(stack, frames, files) : stack;
    } catch {
      // The call stack may be full.
      return stack;
    }
  };
}

function mended(stack: string, frames: NodeJS.CallSite[], files: GuardedFiles): string {
  // The frames are the end of the text. Going backwards leaves a message that quotes one alone.
  let [head, tail] = [stack, ""];
  for (const frame of frames.toReversed()) {
    const name = frame.getFileName();
    const file = name ? files.find(name) : undefined;
    if (!name || !file || file.hasMap) continue;
    const running = {
      line: Number(frame.getLineNumber()),
      column: Number(frame.getColumnNumber()),
    };
    // The map of a compiler that ran later leads to the guarded code, and Node has followed it.
    const later = Module.findSourceMap(name);
    const traced = later && follow(later, running);
    const [shownName, shown] = traced ? [pathOf(traced.source), traced] : [name, running];
    const place = `${shownName}:${shown.line}:${shown.column}`;
    const at = head.lastIndexOf(place);
    if (at === -1) continue;
    const { line, column } = follow(files.traced(file).tracer, shown) ?? shown;
    tail = `${shownName}:${line}:${column}${head.slice(at + place.length)}${tail}`;
    head = head.slice(0, at);
  }
  return head + tail;
}
