// Runs each program that threads.js sends in a new thread, and answers with what it printed.
const { Worker } = require("node:worker_threads");

process.on("message", ({ id, launcher, entry }) => {
  let printed = "";
  const append = (text) => (printed += text);
  const worker = new Worker(launcher, { argv: [entry], stderr: true });
  const timer = setTimeout(() => worker.terminate(), 60_000);
  worker.stderr.on("data", (text) => append(`\n${text}`));
  worker.on("message", append);
  worker.on("error", (error) => append(error?.stack ?? error));
  worker.on("exit", () => {
    clearTimeout(timer);
    process.send({ id, printed });
  });
});

process.on("disconnect", () => process.exit());
