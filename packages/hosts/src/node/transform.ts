/** Decides what the hook does with one module: leaves it, takes it from the cache or compiles it. */
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import {
  createAsker,
  HOOK_STATE,
  type HookState,
  isInSession,
  isSourceFile,
  leftUnguarded,
  logCompiled,
  positionsOf,
  type Prepared,
  type Setup,
  taskFor,
  warn,
  withoutBom,
} from "../../../core/src";

/** `format` is Node's name for the kind of module, if it knows one yet. */
export type Transform = (source: string, filename: string, format?: string | null) => Prepared;

export const untouched = (code: string): Prepared => ({ code, prefix: "", sites: "" });

/** What a `load` hook returns. */
export interface Loaded {
  format?: string | null;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

export function createTransform(setup: Setup): Transform {
  const ask = createAsker(setup);
  return (source, filename, format) => {
    const isPaused = (process as { [HOOK_STATE]?: HookState })[HOOK_STATE]?.isPaused;
    if (isPaused || !isCode(filename, format)) return untouched(source);
    const task = taskFor(setup, filename, format?.startsWith("module") ?? false);
    if (!task) return untouched(source);
    const prepared = ask(source, task);
    if (prepared.refusal) warn(leftUnguarded(prepared.refusal));
    else if (isInSession) logCompiled(filename, positionsOf(prepared));
    return prepared;
  };
}

export function transformLoaded(transform: Transform, url: string, loaded: Loaded): Loaded {
  const { source, format } = loaded;
  // CommonJS without a source is read later, by `require`.
  if (!url.startsWith("file:") || source === null || source === undefined) return loaded;
  const filename = fileURLToPath(url);
  if (!isCode(filename, format)) return loaded;
  const text = typeof source === "string" ? source : withoutBom(bytesOf(source).toString());
  const { code } = transform(text, filename, format);
  return code === text ? loaded : { ...loaded, source: code };
}

/** Without a copy. `TextDecoder` would take milliseconds to start. */
function bytesOf(source: ArrayBuffer | NodeJS.TypedArray): Buffer {
  return ArrayBuffer.isView(source)
    ? Buffer.from(source.buffer, source.byteOffset, source.byteLength)
    : Buffer.from(source);
}

function isCode(filename: string, format: string | null | undefined): boolean {
  if (format) return /^(commonjs|module|javascript|typescript)/.test(format);
  return isSourceFile(filename) || extname(filename) === "";
}
