// Preloaded into the command. A step is the moment before, within or after a call that changes the
// disk. At each one it runs the code in AT_STEP, with `fs`, `step` (from 1) and `call`.
const fs = require("node:fs");

const CALLS = ["mkdirSync", "mkdtempSync", "writeFileSync", "chmodSync", "renameSync", "rmSync"];
const act = new Function("fs", "require", "step", "call", process.env.AT_STEP);
delete process.env.AT_STEP;
let [steps, isActing] = [0, false];

function reach(call) {
  isActing = true;
  try {
    act(fs, require, ++steps, call);
  } finally {
    isActing = false;
  }
}

for (const name of CALLS) {
  const original = fs[name];
  fs[name] = (path, ...rest) => {
    // The folder of a session is no file of the user's.
    if (isActing || String(path).includes("ownkey-run-")) return original(path, ...rest);
    reach(name);
    if (name === "writeFileSync") {
      const bytes = Buffer.from(rest[0]);
      original(path, bytes.subarray(0, bytes.length >> 1), rest[1]);
      reach("half written");
      return original(path, bytes);
    }
    const result = original(path, ...rest);
    if (name === "renameSync") reach("renamed");
    return result;
  };
}
