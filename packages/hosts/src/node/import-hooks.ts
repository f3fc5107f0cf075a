/** The hooks for `import` on a Node that runs them in a thread of their own. */
import type { MessagePort } from "node:worker_threads";
import { HOOK_STATE } from "../../../core/src";
import type { Setup } from "./cache/task";
import { declareHelpers } from "./helpers";
import { type Loaded, Passes } from "./passes";
import { createTransform } from "./transform";

let passes: Passes;

/** Only the first registration has data. `port` leads to the thread that makes the stack traces. */
export function initialize(data: { setup: Setup; port: MessagePort } | undefined): void {
  if (!data) return;
  // A later loader runs in this thread, and is itself loaded through `load`.
  if (!Object.hasOwn(process, HOOK_STATE)) declareHelpers();
  passes = new Passes(createTransform(data.setup, (file) => data.port.postMessage(file)));
}

export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<Loaded>,
): Promise<Loaded> {
  return passes.loaded(url, await next(url, context));
}
