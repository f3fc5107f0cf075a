/**
 * Starts the threads that compile for the Node hook. The program's own realm will not do: it may
 * have extended or frozen the built-in prototypes, and would share modules with the compiler.
 */
import type { Transferable, Worker } from "node:worker_threads";
import { distFile, loadOs, loadThreads, resolveOwn } from "../../../../core/src";

/** What a thread may need for a large file. */
const BYTES_PER_THREAD = 400 * 2 ** 20;

/** One for each core, as far as the memory goes. */
export function threadCount(): number {
  const { availableParallelism, totalmem } = loadOs();
  const memory = Math.min(process.constrainedMemory?.() || Infinity, totalmem());
  return Math.max(Math.min(availableParallelism(), Math.floor(memory / BYTES_PER_THREAD)), 1);
}

export function startThread(
  name: "compiling" | "filling",
  workerData: object,
  transferList: Transferable[] = [],
): Worker {
  // Without a prototype, so that Node reads no planted key as an option.
  const options = Object.assign(Object.create(null), {
    workerData,
    transferList,
    // Node runs code that is nested deeper than a compiler can follow on the usual stack.
    resourceLimits: { stackSizeMb: 64 },
    // Under Yarn's Plug'n'Play, ownkey itself lies in an archive.
    execArgv: process.versions.pnp ? ["--require", resolveOwn("pnpapi")] : [],
    env: { ...process.env, NODE_OPTIONS: "", NODE_V8_COVERAGE: "" },
  });
  return new (loadThreads().Worker)(distFile(`hosts/src/node/cache/${name}-worker.js`), options);
}
