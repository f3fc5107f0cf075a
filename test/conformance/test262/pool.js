// Long-lived workers. One that aborts or hangs costs a single test, and is replaced.
const { fork } = require("node:child_process");
const { join } = require("node:path");
const { nodeBinary } = require("../../support/testbed");

const HANG_MS = 300_000;
// Node never frees a realm that has made a vm.Module.
const TESTS_PER_WORKER = 3000;

class Worker {
  #child;
  #served = 0;

  /** Resolves to the worker's reply, or to undefined if it died. */
  ask(request) {
    if (++this.#served % TESTS_PER_WORKER === 0) this.stop();
    const child = (this.#child ??= fork(join(__dirname, "worker.js"), {
      execPath: nodeBinary(24),
      execArgv: ["--experimental-vm-modules", "--no-warnings"],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    }));
    return new Promise((resolve) => {
      const timer = setTimeout(() => child.kill("SIGKILL"), HANG_MS);
      const finish = (reply) => {
        clearTimeout(timer);
        child.off("message", finish).off("exit", died);
        resolve(reply);
      };
      const died = () => {
        this.#child = undefined;
        finish(undefined);
      };
      child.on("message", finish).on("exit", died).send(request);
    });
  }

  stop() {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }
}

async function judgeIn(worker, request) {
  const reply = await worker.ask(request);
  if (reply) return reply;
  const detail = "the process died or hung";
  if (await worker.ask({ ...request, without: "plugin" })) return { outcome: "fault", detail };
  const engineSurvives = await worker.ask({ ...request, without: "host" });
  return { outcome: engineSurvives ? "hostRefuses" : "engine", detail };
}

/** Resolves to { path, outcome, detail } for each path, in order. */
async function judgeAll({ checkout, twin, paths, jobs, onProgress }) {
  const results = [];
  let next = 0;
  async function drain() {
    const worker = new Worker();
    while (next < paths.length) {
      const index = next++;
      const path = paths[index];
      results[index] = { path, ...(await judgeIn(worker, { checkout, path, twin })) };
      onProgress(index + 1);
    }
    worker.stop();
  }
  await Promise.all(Array.from({ length: jobs }, drain));
  return results;
}

module.exports = { judgeAll };
