// Finds the libraries, hosts and engines installed in testbed/.
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { findNode } = require("../../scripts/node-binaries.cjs");

const root = join(__dirname, "../..");
const modules = join(root, "testbed/node_modules");

/** Loads a package of the testbed. */
const testbedRequire = createRequire(join(root, "testbed/package.json"));

/** The path of a file inside a package of the testbed. */
const testbedPath = (...parts) => join(modules, ...parts);

/** The binary of Node 22 or 24. */
function nodeBinary(major) {
  const path = findNode(major);
  if (path) return path;
  const variable = `OWNKEY_NODE_${major}`;
  const named = process.env[variable];
  throw new Error(
    named
      ? `${variable} names ${JSON.stringify(named)}, which does not exist.`
      : `No Node ${major}. Run npm test, or set ${variable} to one.`,
  );
}

const bunBinary = testbedPath("bun/bin/bun.exe");

module.exports = { root, testbedRequire, testbedPath, nodeBinary, bunBinary };
