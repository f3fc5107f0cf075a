// Finds the Node 22 and 24 that the tests run, and installs conda-forge's builds of them.
const { spawnSync } = require("node:child_process");
const { existsSync, rmSync } = require("node:fs");
const { join } = require("node:path");

const testbed = join(__dirname, "../testbed");
const CONDA_VERSIONS = { 22: "22.22.3", 24: "24.16.0" };

const condaPrefix = (major) => join(testbed, `node_modules/.node-${major}`);
const npmCopy = (major) =>
  join(testbed, `node/node_modules/node-${major}-${process.platform}-${process.arch}`);

/** The path of the binary, or undefined if there is none. */
function findNode(major) {
  const named = process.env[`OWNKEY_NODE_${major}`];
  const installed = [condaPrefix(major), npmCopy(major)].map((folder) => join(folder, "bin/node"));
  return (named ? [named] : installed).find((path) => existsSync(path));
}

function installNode(major, version) {
  const prefix = condaPrefix(major);
  const channel = ["--override-channels", "--channel=conda-forge"];
  const args = ["create", "--yes", "--quiet", "--prefix", prefix, ...channel, `nodejs=${version}`];
  const { status } = spawnSync("micromamba", args, { stdio: "inherit", timeout: 900_000 });
  if (status !== 0) rmSync(prefix, { recursive: true, force: true });
  return status === 0;
}

/** Installs those that are missing, and tells whether both are there afterwards. */
function installNodesFromCondaForge() {
  return Object.entries(CONDA_VERSIONS).every(
    ([major, version]) => findNode(major) ?? installNode(major, version),
  );
}

module.exports = { findNode, installNodesFromCondaForge };
