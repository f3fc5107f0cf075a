// Finds the libraries, hosts and engines installed in testbed/.
const { existsSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");

const root = join(__dirname, "../..");
const modules = join(root, "testbed/node_modules");

/** Loads a package of the testbed. */
const testbedRequire = createRequire(join(root, "testbed/package.json"));

/** The path of a file inside a package of the testbed. */
const testbedPath = (...parts) => join(modules, ...parts);

/** The binary of Node 22 or 24. npm has them for Linux; elsewhere set OWNKEY_NODE_22 and _24. */
function nodeBinary(major) {
  const variable = `OWNKEY_NODE_${major}`;
  const path =
    process.env[variable] ??
    testbedPath(`node-${major}-${process.platform}-${process.arch}`, "bin/node");
  if (!existsSync(path)) throw new Error(`No Node ${major} at ${path}. Set ${variable} to one.`);
  return path;
}

const bunBinary = testbedPath("bun/bin/bun.exe");

module.exports = { root, testbedRequire, testbedPath, nodeBinary, bunBinary };
