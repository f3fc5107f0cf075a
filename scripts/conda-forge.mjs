// Installs conda-forge's builds of Node 22, 24 and 26, through micromamba.
import { rmSync } from "node:fs";
import { succeeds } from "./debian.mjs";
import { condaPrefix, findNode } from "./node-binaries.cjs";

const VERSIONS = { 22: "22.22.3", 24: "24.16.0", 26: "26.10.0" };

function installNode(major, version) {
  const prefix = condaPrefix(major);
  const channel = ["--override-channels", "--channel=conda-forge"];
  const args = ["create", "--yes", "--quiet", "--prefix", prefix, ...channel, `nodejs=${version}`];
  if (succeeds("micromamba", args)) return true;
  rmSync(prefix, { recursive: true, force: true });
  return false;
}

/** Installs those that are missing, and tells whether all are there afterwards. */
export function installNodesFromCondaForge() {
  return Object.entries(VERSIONS).every(
    ([major, version]) => findNode(major) ?? installNode(major, version),
  );
}
