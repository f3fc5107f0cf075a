// Finds the Node 22 and 24 that the tests run.
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const testbed = join(__dirname, "../testbed");

const condaPrefix = (major) => join(testbed, `node_modules/.node-${major}`);
const npmCopy = (major) =>
  join(testbed, `node/node_modules/node-${major}-${process.platform}-${process.arch}`);

/** The path of the binary, or undefined if there is none. */
function findNode(major) {
  const named = process.env[`OWNKEY_NODE_${major}`];
  const installed = [condaPrefix(major), npmCopy(major)].map((folder) => join(folder, "bin/node"));
  return (named ? [named] : installed).find((path) => existsSync(path));
}

module.exports = { condaPrefix, findNode };
