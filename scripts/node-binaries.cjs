// Finds the Node 22, 24 and 26 that the tests run.
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const testbed = join(__dirname, "../test/testbed");

const variableFor = (major) => `OWNKEY_NODE_${major}`;
const condaPrefix = (major) => join(testbed, `node_modules/.node-${major}`);
const npmCopy = (major) =>
  join(testbed, `node/node_modules/node-${major}-${process.platform}-${process.arch}`);

/** The path of the binary, or undefined if there is none. */
function findNode(major) {
  const named = process.env[variableFor(major)];
  const installed = [condaPrefix(major), npmCopy(major)].map((folder) => join(folder, "bin/node"));
  return (named ? [named] : installed).find((path) => existsSync(path));
}

/** The path of the binary, or an error that says why there is none. */
function nodeBinary(major) {
  const path = findNode(major);
  if (path) return path;
  const variable = variableFor(major);
  const named = process.env[variable];
  throw new Error(
    named
      ? `${variable} names ${JSON.stringify(named)}, which does not exist.`
      : `No Node ${major}. Run npm run test:all, or set ${variable} to one.`,
  );
}

module.exports = { condaPrefix, findNode, nodeBinary };
