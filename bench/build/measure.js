// Build time and peak memory of each twin against its host alone.
const { execFileSync } = require("node:child_process");
const { statSync } = require("node:fs");
const { findEngine } = require("../runtime/engines");
const { median, pairedRatios, summarize, turnOrder } = require("../statistics");
const { CORPORA } = require("./corpora");

/** What else each twin is timed in, on the small files. worker.js defines them. */
const MORE_SETUPS = { babel: ["babel-presets"], swc: ["swc-idle", "swc-idle-import"] };

/** Returns { engine, corpora }. A corpus has a comparison for each host, and `speedup` if both. */
function measureBuilds({ corpus: names, twin: twins, rounds, progress }) {
  const engine = findEngine("node22");
  // SWC compiles a Wasm plugin once and keeps the result on disk, for every later build.
  if (twins.includes("swc")) build(engine, "swc", "twin", CORPORA.large.paths().slice(-1));

  const corpora = names.map((name) => {
    const { title, paths } = CORPORA[name];
    const hosts = twins.flatMap((twin) => [twin, ...(name === "small" ? MORE_SETUPS[twin] : [])]);
    progress(`Building ${title}`);
    return { name, title, ...measureCorpus(engine, paths(), hosts, rounds) };
  });
  return { engine, corpora };
}

function measureCorpus(engine, paths, hosts, rounds) {
  const samples = Object.fromEntries(hosts.map((host) => [host, { alone: [], twin: [] }]));
  for (let round = 0; round < rounds; round++) {
    for (const host of turnOrder(hosts, round)) {
      for (const setup of turnOrder(["alone", "twin"], round)) {
        samples[host][setup].push(build(engine, host, setup, paths));
      }
    }
  }
  const { babel, swc } = samples;
  return {
    bytes: paths.reduce((sum, path) => sum + statSync(path).size, 0),
    hosts: hosts.map((host) => ({
      host,
      time: compare(samples[host].twin, samples[host].alone, "seconds"),
      cpu: compare(samples[host].twin, samples[host].alone, "cpuSeconds"),
      memory: compare(samples[host].twin, samples[host].alone, "megabytes"),
    })),
    speedup: babel && swc && compare(babel.twin, swc.twin, "seconds"),
  };
}

/** The ratio as a figure, with the medians of what it divides as `over` and `under`. */
function compare(dividends, divisors, quantity) {
  const [over, under] = [dividends, divisors].map((list) => list.map((one) => one[quantity]));
  return { ...summarize(pairedRatios(over, under)), over: median(over), under: median(under) };
}

function build({ binary }, host, setup, paths) {
  const command = [require.resolve("./worker"), host, setup];
  const sample = JSON.parse(execFileSync(binary, command, { input: JSON.stringify(paths) }));
  if (setup === "twin" && !sample.guarded) throw new Error(`The ${host} twin guarded nothing.`);
  return sample;
}

module.exports = { measureBuilds };
