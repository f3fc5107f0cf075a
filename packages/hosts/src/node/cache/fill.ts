/** Compiles files into the Node hook's cache, on all cores. */
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cacheFolder, type Config, distFile, entryFile } from "../../../../core/src";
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
  fillBytecode(data.folder);
}

/** Only a process that has run the hook has its bytecode. */
function fillBytecode(folder: string): void {
  const script =
    "require(process.argv[1]); require(process.argv[2]).keepBytecode(process.argv[3]);";
  const paths = [entryFile("register"), distFile("hosts/src/node/cache/bytecode.js"), folder];
  spawnSync(process.execPath, ["-e", script, ...paths], { stdio: "ignore" });
}
