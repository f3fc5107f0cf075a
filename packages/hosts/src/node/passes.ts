/**
 * A file can pass the hook several times: before and after other loaders, and in `require`'s
 * `_compile`. Any of those may keep the guards, or drop them and read the file again.
 */
import { withoutBom } from "../../../core/src";
import { pathOf } from "./positions";
import { isCode, type Transform } from "./transform";

/** What a `load` hook returns. */
export interface Loaded {
  format?: string | null;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

type Format = Loaded["format"];

export class Passes {
  /** For each file that has got guards, what the names of its helpers start with. */
  readonly #prefixes = new Map<string, string>();
  /** The files that need none, each with the query that it was loaded under. */
  readonly #plain = new Set<string>();

  /** With `waits`, a file is left for `compiling`. */
  constructor(
    private readonly transform: Transform,
    private readonly waits?: (filename: string, format: Format) => boolean,
  ) {}

  /** For a `load` hook. */
  loaded(url: string, loaded: Loaded): Loaded {
    const { source, format } = loaded;
    // CommonJS without a source is read later, by `require`.
    if (!url.startsWith("file:") || source === null || source === undefined) return loaded;
    const filename = pathOf(url);
    if (!isCode(filename, format) || this.waits?.(filename, format)) return loaded;
    const text = typeof source === "string" ? source : withoutBom(bytesOf(source).toString());
    if (isWrapper(url, () => text)) return loaded;
    const query = /[?#].*/.exec(url)?.[0] ?? "";
    const code = this.#guard(text, filename, format, query);
    return code === text ? loaded : { ...loaded, source: code };
  }

  /** For `_compile`, the last pass. The file may have changed when it is next loaded. */
  compiling(source: string, filename: string, format: Format): string {
    const code = this.#guard(source, filename, format, "");
    this.#prefixes.delete(filename);
    this.#plain.delete(filename);
    return code;
  }

  #guard(source: string, filename: string, format: Format, query: string): string {
    const known = this.#prefixes.get(filename);
    if (this.#plain.has(filename + query) || (known && source.includes(known))) return source;
    const { code, prefix } = this.transform(source, filename, format);
    if (code === source) this.#plain.add(filename + query);
    else if (!source.includes(prefix)) this.#prefixes.set(filename, prefix);
    return code;
  }
}

/** import-in-the-middle serves a module of its own under a file's name, which imports the file. */
export function isWrapper(url: string, read: () => string): boolean {
  return /[?#].*iitm=/.test(url) && read().includes(url.replace(/[?#].*/, ""));
}

/** Without a copy. `TextDecoder` would take milliseconds to start. */
function bytesOf(source: ArrayBuffer | NodeJS.TypedArray): Buffer {
  return ArrayBuffer.isView(source)
    ? Buffer.from(source.buffer, source.byteOffset, source.byteLength)
    : Buffer.from(source);
}
