// Finds the libraries, hosts and engines installed in testbed/.
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { nodeBinary } = require("../../scripts/node-binaries.cjs");

const root = join(__dirname, "../..");
const modules = join(root, "testbed/node_modules");

/** Loads a package of the testbed. */
const testbedRequire = createRequire(join(root, "testbed/package.json"));

/** The path of a file inside a package of the testbed. */
const testbedPath = (...parts) => join(modules, ...parts);

/** The same two for testbed/toolchains, which is installed apart since it needs other versions. */
const toolchainRequire = createRequire(join(root, "testbed/toolchains/package.json"));
const toolchainPath = (...parts) => join(root, "testbed/toolchains/node_modules", ...parts);

const bunBinary = testbedPath("bun/bin/bun.exe");

module.exports = {
  root,
  testbedRequire,
  testbedPath,
  toolchainRequire,
  toolchainPath,
  nodeBinary,
  bunBinary,
};
