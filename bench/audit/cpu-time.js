// Preloaded into a command, this writes the CPU time that it took to descriptor 3.
const { writeSync } = require("node:fs");

process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  writeSync(3, `${user + system}`);
});
