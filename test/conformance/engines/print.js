// The `print` that the shells of other engines have, for a process or a thread of Node or Bun.
const { writeSync } = require("node:fs");
const { parentPort } = require("node:worker_threads");

const print = (line) =>
  parentPort ? parentPort.postMessage(`${line}\n`) : writeSync(1, `${line}\n`);

module.exports = { print };
