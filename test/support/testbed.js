// Finds the libraries, hosts and engines installed in test/testbed.
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { nodeBinary } = require("../../scripts/node-binaries.cjs");

const root = join(__dirname, "../..");
const modules = join(root, "test/testbed/node_modules");

/** Loads a package of the testbed. */
const testbedRequire = createRequire(join(root, "test/testbed/package.json"));

/** The path of a file inside a package of the testbed. */
const testbedPath = (...parts) => join(modules, ...parts);

/** The same two for testbed/toolchains, which is installed apart since it needs other versions. */
const toolchainRequire = createRequire(join(root, "test/testbed/toolchains/package.json"));
const toolchainPath = (...parts) => join(root, "test/testbed/toolchains/node_modules", ...parts);

/** A file of the old releases in testbed/oldest. */
const oldestPath = (...parts) => join(root, "test/testbed/oldest/node_modules", ...parts);

const HERMES_FOLDER = { linux: "linux64-bin", darwin: "osx-bin", win32: "win64-bin" };
const hermesBinary = testbedPath("hermes-engine-cli", HERMES_FOLDER[process.platform], "hermes");

const bunBinary = testbedPath("bun/bin/bun.exe");

/** The cases that need the testbed. `npm test` runs without it, and `npm run test:all` adds them. */
const inTestbed = (...cases) => (globalThis.WITHOUT_TESTBED ? [] : cases);

module.exports = {
  inTestbed,
  root,
  testbedRequire,
  testbedPath,
  toolchainRequire,
  toolchainPath,
  oldestPath,
  nodeBinary,
  bunBinary,
  hermesBinary,
};
