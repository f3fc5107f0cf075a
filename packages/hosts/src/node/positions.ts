/** Knows the files that have got guards, and leads from a position in one to that which was written. */
import Module, { type SourceMapping, type SourceMapPayload } from "node:module";
import { sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { loadThreads, type Position } from "../../../core/src";
import { type Maps, unpackMaps } from "./maps";

export interface GuardedFile {
  filename: string;
  maps: string;
  /** Its code has a map in a comment, for Node and for any later compiler. */
  hasMap: boolean;
  /** The text that Node would have run. Only coverage needs it. */
  source: string | undefined;
}

export interface TracedFile extends GuardedFile {
  /** From the guarded code to `source`. */
  tracer: Module.SourceMap;
  chained: Maps["chained"];
}

/** A URL that is a path already, but for its start. Parsing each would slow the start of a program. */
const PLAIN_URL = /^file:\/\/(?:\/(?!\.\.?\/)[\w@+.-]+)+$/;

export function pathOf(name: string): string {
  if (sep === "/" && PLAIN_URL.test(name)) return name.slice("file://".length);
  return name.startsWith("file:") ? fileURLToPath(name) : name;
}

export class GuardedFiles {
  readonly #files = new Map<string, GuardedFile>();
  readonly #traced = new WeakMap<GuardedFile, TracedFile>();
  #port: MessagePort | undefined;

  add(file: GuardedFile): void {
    this.#files.set(file.filename, file);
  }

  /** A port for another thread, which posts the argument of `add`. */
  openPort(): MessagePort {
    const { port1, port2 } = new (loadThreads().MessageChannel)();
    this.#port = port1;
    return port2;
  }

  /** `name` is a path or a URL, as V8 gives it. */
  find(name: string): GuardedFile | undefined {
    for (let got; this.#port && (got = loadThreads().receiveMessageOnPort(this.#port));) {
      this.add(got.message as GuardedFile);
    }
    return this.#files.get(pathOf(name));
  }

  /** Decodes the file's maps, once. */
  traced(file: GuardedFile): TracedFile {
    let traced = this.#traced.get(file);
    if (!traced) {
      const { names, mappings, chained } = unpackMaps(file.maps);
      const payload = { version: 3, sources: [file.filename], names, mappings };
      traced = { ...file, chained, tracer: new Module.SourceMap(payload as SourceMapPayload) };
      this.#traced.set(file, traced);
    }
    return traced;
  }
}

/** Where `map` says that this position comes from. */
export function follow(
  map: Module.SourceMap,
  { line, column }: Position,
): (Position & { source: string }) | undefined {
  const found = map.findEntry(line - 1, column - 1) as SourceMapping;
  if (!found.originalSource) return undefined;
  const source = found.originalSource;
  return { source, line: found.originalLine + 1, column: found.originalColumn + 1 };
}
