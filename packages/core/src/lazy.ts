/** Loads what ownkey itself needs: late, so that a run from the cache pays for no compiler, and apart. */
import Module, { createRequire } from "node:module";
import type { Script } from "node:vm";

const load = createRequire(__filename);

export const resolveOwn = (id: string): string => load.resolve(id);

/** The Node hook keeps this on `process`, where every copy of ownkey finds it. */
export interface HookState {
  /** While this is set, the hook leaves what is loaded alone. */
  isPaused: boolean;
  /** The modules that ownkey has loaded for itself, by file. */
  modules: object;
  /** The hook's own scripts for which the cache had no bytecode, by name. */
  uncached: Map<string, Script>;
  /** What `ownkey/assert` asks: why this thread's dependencies are not being guarded, if so. */
  findGap: (() => string | undefined) | undefined;
}

export const HOOK_STATE = Symbol.for("ownkey.hook");

export const hookState = (): HookState | undefined =>
  (process as { [HOOK_STATE]?: HookState })[HOOK_STATE];

/** A relative `id` starts from the folder of this file. */
export function lazy<Exports>(id: string): () => Exports {
  let exports: Exports | undefined;
  return () => (exports ??= (id.startsWith("node:") ? load(id) : apart(() => load(id))) as Exports);
}

export const loadThreads = lazy<typeof import("node:worker_threads")>("node:worker_threads");

/**
 * Under the Node hook, ownkey gets its own unguarded copy of all that `run` loads. A program that
 * uses the same compiler still gets a guarded one.
 */
export function apart<Result>(run: () => Result): Result {
  const hook = hookState();
  if (!hook?.modules || hook.isPaused) return run();
  const loader = Module as unknown as { _cache: object };
  const shared = loader._cache;
  [loader._cache, hook.isPaused] = [hook.modules, true];
  try {
    return run();
  } finally {
    [loader._cache, hook.isPaused] = [shared, false];
  }
}
