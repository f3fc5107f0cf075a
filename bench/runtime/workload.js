// Runs a workload on one variant of its library. A workload module exports:
//   prepare(library)   returns the function to time, whose result must be the same at every call
//   warmUpRuns         calls before the first timed one
//   runsPerTurn        calls that are timed together
const { createHash } = require("node:crypto");
const { pathToFileURL } = require("node:url");

/** Returns `play(runs)`, which gives the CPU time of that many calls and a digest of the result. */
async function loadWorkload(workloadPath, variantPath) {
  const library = variantPath.endsWith(".mjs")
    ? await import(pathToFileURL(variantPath).href)
    : require(variantPath);
  const run = require(workloadPath).prepare(library);

  return async function play(runs) {
    let result;
    const start = cpuMilliseconds();
    for (let count = 0; count < runs; count++) result = await run();
    const milliseconds = cpuMilliseconds() - start;
    const digest = createHash("sha256").update(JSON.stringify(result)).digest("hex");
    return { milliseconds, digest };
  };
}

/** The CPU time of this thread, without the engine's background compiler and collector. */
function cpuMilliseconds() {
  // Linux updates a thread's time only at a tick, unless the time of the process is asked for.
  const ofProcess = process.cpuUsage();
  const { user, system } = process.threadCpuUsage?.() ?? ofProcess;
  return (user + system) / 1000;
}

module.exports = { loadWorkload };
