// Runs one kept variant in this process, for a profiler:
//   node --cpu-prof bench/profile.js <folder>/pako.ownkey.mjs [turns]
const { basename, resolve } = require("node:path");
const { loadWorkload } = require("./runtime/workload");
const { median } = require("./statistics");

async function profile(file, turns = 100) {
  const workloadPath = require.resolve(`./workloads/${basename(file).split(".")[0]}`);
  const { warmUpRuns, runsPerTurn } = require(workloadPath);
  const play = await loadWorkload(workloadPath, resolve(file));
  await play(warmUpRuns);
  const times = [];
  while (times.length < Number(turns)) times.push((await play(runsPerTurn)).milliseconds);
  console.log(`${median(times).toFixed(2)} ms of CPU time per turn (median of ${turns})`);
}

if (process.argv.length > 2) {
  profile(...process.argv.slice(2));
} else {
  console.error("Usage: node bench/profile.js <file kept with --keep> [turns]");
  process.exitCode = 1;
}
