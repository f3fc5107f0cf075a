// The engines that run the libraries.
const { execFileSync } = require("node:child_process");
const { bunBinary, nodeBinary } = require("../../test/support/testbed");

const ENGINES = {
  node22: { family: "Node", binary: () => nodeBinary(22) },
  node24: { family: "Node", binary: () => nodeBinary(24) },
  bun: { family: "Bun", binary: () => bunBinary },
};

function findEngine(name) {
  const { family } = ENGINES[name];
  const binary = ENGINES[name].binary();
  const version = execFileSync(binary, ["--version"], { encoding: "utf8" }).trim();
  return { family, binary, title: `${family} ${version.replace(/^v/, "")}` };
}

module.exports = { ENGINE_NAMES: Object.keys(ENGINES), findEngine };
