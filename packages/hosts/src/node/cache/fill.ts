/** Compiles files into the Node hook's cache, on all cores. */
import { once } from "node:events";
import { cacheFolder, type Config } from "../../../../core/src";
import type { Filled, Filling } from "./filling-worker";
import { startThread, threadCount } from "./threads";

/** It stops at the first file that cannot be written. */
export async function fillCache(
  config: Config,
  files: Iterator<string>,
  onFilled: (file: string, filled: Filled) => void,
): Promise<void> {
  const setup = { config, isSandboxed: false, mapsAll: false };
  const data: Filling = { setup, folder: cacheFolder(config.root) };

  async function work(): Promise<void> {
    const thread = startThread("filling", data);
    try {
      for (let next = files.next(); !next.done; next = files.next()) {
        thread.postMessage(next.value);
        const [filled] = (await once(thread, "message")) as [Filled];
        onFilled(next.value, filled);
        if (filled.state === "unwritten") return;
      }
    } finally {
      await thread.terminate();
    }
  }

  await Promise.all(Array.from({ length: threadCount() }, work));
}
