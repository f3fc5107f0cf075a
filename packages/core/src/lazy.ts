/** Defers loading a module, so that a run served from the cache never pays for a compiler. */
import { createRequire } from "node:module";

const load = createRequire(__filename);

/** A relative `id` starts from the folder of this file. */
export function lazy<Exports>(id: string): () => Exports {
  let exports: Exports | undefined;
  return () => (exports ??= load(id) as Exports);
}
