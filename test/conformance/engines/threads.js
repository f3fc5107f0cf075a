// Runs programs in the threads of one Node process. A thread has its own realm and modules, as a
// process does, and starts in a third of the time.
const { fork } = require("node:child_process");
const { join } = require("node:path");

/** Returns (entry) => a promise of what it printed. `binary()` is started at the first call. */
function inThreads(binary, flags, launcher) {
  const waiting = new Map();
  let child;
  let count = 0;

  function start() {
    const options = {
      execPath: binary(),
      execArgv: flags,
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    };
    const started = fork(join(__dirname, "threads-child.js"), options);
    started.unref();
    started.on("message", ({ id, printed }) => {
      waiting.get(id).resolve(printed);
      waiting.delete(id);
      // An idle child keeps nothing alive, and ends with this process.
      if (waiting.size === 0) started.channel.unref();
    });
    function fail(cause) {
      child = undefined;
      for (const { reject } of waiting.values())
        reject(new Error(`${options.execPath} ended.`, { cause }));
      waiting.clear();
    }
    return started.on("error", fail).on("disconnect", fail);
  }

  return (entry) =>
    new Promise((resolve, reject) => {
      child ??= start();
      waiting.set(++count, { resolve, reject });
      child.channel?.ref();
      child.send({ id: count, launcher, entry });
    });
}

module.exports = { inThreads };
