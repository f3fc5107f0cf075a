/** Decides what the hook does with one module: leaves it, takes it from the cache or compiles it. */
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import {
  cached,
  type CachedCode,
  cacheFolder,
  type Config,
  isOwnFile,
  isSourceFile,
  logCompiled,
  requestFor,
} from "../../../core/src";
import { compileInThread, type Task } from "./thread";

/** `format` is Node's name for the kind of module, if it knows one yet. */
export type Transform = (source: string, filename: string, format?: string | null) => CachedCode;

export const untouched = (code: string): CachedCode => ({ code, prefix: "", sites: [] });

/** What a `load` hook returns. */
export interface Loaded {
  format?: string | null;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

/** `NODE_OPTIONS` also reaches package managers and nyc's launcher, which live outside node_modules. */
const TOOLING =
  /[\\/](\.yarn[\\/]|\.pnp\.[^\\/]+$|node[\\/]corepack[\\/]|pnpm\.[cm]js$|\.?node-spawn-wrap-)/;

export function createTransform(config: Config): Transform {
  const folder = cacheFolder(config.root);
  let busy = false;

  function transform(...[source, filename, format]: Parameters<Transform>): CachedCode {
    if (!isCode(filename, format) || isOwnFile(filename) || TOOLING.test(filename)) {
      return untouched(source);
    }
    const request = requestFor(config, filename);
    if (!request) return untouched(source);
    const task: Task = {
      ...request,
      // An inlined helper needs no resolving, from a dependency or from outside the project.
      options: { ...request.options, helpers: "inline" },
      sourceType: format?.startsWith("module") ? "module" : undefined,
    };
    const result = cached(folder, task, source, () => compileInThread(source, task));
    logCompiled(filename, result.sites);
    return result;
  }

  return (source, filename, format) => {
    // What ownkey loads for itself meanwhile comes through here too.
    if (busy) return untouched(source);
    busy = true;
    try {
      return transform(source, filename, format);
    } finally {
      busy = false;
    }
  };
}

export function transformLoaded(transform: Transform, url: string, loaded: Loaded): Loaded {
  const { source, format } = loaded;
  // CommonJS without a source is read later, by `require`.
  if (!url.startsWith("file:") || source === null || source === undefined) return loaded;
  const filename = fileURLToPath(url);
  if (!isCode(filename, format)) return loaded;
  const text = typeof source === "string" ? source : new TextDecoder().decode(source);
  const { code } = transform(text, filename, format);
  return code === text ? loaded : { ...loaded, source: code };
}

function isCode(filename: string, format: string | null | undefined): boolean {
  if (format) return /^(commonjs|module|javascript|typescript)/.test(format);
  return isSourceFile(filename) || extname(filename) === "";
}
