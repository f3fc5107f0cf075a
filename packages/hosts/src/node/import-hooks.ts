/** The hooks for `import` on a Node that runs them in a thread of their own. */
import type { MessagePort } from "node:worker_threads";
import type { Setup } from "../../../core/src";
import { createTransform, type Loaded, type Transform, transformLoaded } from "./transform";

let transform: Transform;

/** The mappings go through `port` to the thread that makes the stack traces. */
export function initialize({ setup, port }: { setup: Setup; port: MessagePort }): void {
  const prepare = createTransform(setup);
  transform = (source, filename, format) => {
    const prepared = prepare(source, filename, format);
    if (prepared.mappings) port.postMessage([filename, prepared.mappings]);
    return prepared;
  };
}

export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<Loaded>,
): Promise<Loaded> {
  return transformLoaded(transform, url, await next(url, context));
}
