/**
 * Keeps stack traces true. Node reads a source map as it loads each file, and that would double the
 * start of a program with many dependencies. So it gets the maps of the project's own files, and a
 * dependency's is decoded here, when a stack trace first has a frame in it.
 */
import Module, { type SourceMapping, type SourceMapPayload } from "node:module";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { loadThreads, loadZlib } from "../../../core/src";

type Prepare = (error: Error, frames: NodeJS.CallSite[]) => unknown;

/** Whether something other than our stack traces reads source maps, or those cannot be mended. */
export function needsAllMaps(): boolean {
  const { NODE_V8_COVERAGE, NODE_OPTIONS = "" } = process.env;
  const flags = [NODE_OPTIONS, ...process.execArgv].join(" ");
  return (
    process.sourceMapsEnabled ||
    Boolean(NODE_V8_COVERAGE) ||
    /--inspect|--frozen-intrinsics/.test(flags) ||
    typeof Error.prepareStackTrace !== "function" ||
    !Object.getOwnPropertyDescriptor(Error, "prepareStackTrace")?.writable
  );
}

export class Stacks {
  readonly #mappings = new Map<string, Uint8Array | Module.SourceMap>();
  #port: MessagePort | undefined;

  constructor(mapsAll: boolean) {
    const { setSourceMapsSupport } = Module as {
      setSourceMapsSupport?(on: true, how: object): void;
    };
    if (mapsAll || !setSourceMapsSupport) process.setSourceMapsEnabled(true);
    else setSourceMapsSupport(true, { nodeModules: false, generatedCode: true });
    if (mapsAll) return;

    const format = Error.prepareStackTrace as Prepare;
    Error.prepareStackTrace = (error, frames) => {
      const stack = format(error, frames);
      try {
        return typeof stack === "string" ? this.#mended(stack, frames) : stack;
      } catch {
        // The call stack may be full.
        return stack;
      }
    };
  }

  add(filename: string, mappings: Uint8Array | undefined): void {
    if (mappings) this.#mappings.set(filename, mappings);
  }

  /** A port for another thread, which posts the arguments of `add`. */
  openPort(): MessagePort {
    const { port1, port2 } = new (loadThreads().MessageChannel)();
    this.#port = port1;
    return port2;
  }

  #mended(stack: string, frames: NodeJS.CallSite[]): string {
    for (let got; this.#port && (got = loadThreads().receiveMessageOnPort(this.#port));) {
      this.add(...(got.message as [string, Uint8Array]));
    }
    // The frames are the end of the text. Going backwards leaves a message that quotes one alone.
    let [head, tail] = [stack, ""];
    for (const frame of frames.toReversed()) {
      const [name, line, column] = [
        frame.getFileName(),
        frame.getLineNumber(),
        frame.getColumnNumber(),
      ];
      const map = name ? this.#mapOf(name) : undefined;
      const place = `${name}:${line}:${column}`;
      const at = map && line && column ? head.lastIndexOf(place) : -1;
      if (at === -1) continue;
      const found = map?.findEntry(Number(line) - 1, Number(column) - 1) as SourceMapping;
      const written = found.originalSource
        ? `${name}:${found.originalLine + 1}:${found.originalColumn + 1}`
        : place;
      [head, tail] = [head.slice(0, at), written + head.slice(at + place.length) + tail];
    }
    return head + tail;
  }

  #mapOf(name: string): Module.SourceMap | undefined {
    const filename = name.startsWith("file:") ? fileURLToPath(name) : name;
    const known = this.#mappings.get(filename);
    if (known === undefined || known instanceof Module.SourceMap) return known;
    const mappings = loadZlib().inflateRawSync(known).toString();
    const payload = { version: 3, sources: [filename], names: [], mappings };
    const map = new Module.SourceMap(payload as unknown as SourceMapPayload);
    this.#mappings.set(filename, map);
    return map;
  }
}
