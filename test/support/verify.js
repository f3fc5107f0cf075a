// Runs `ownkey verify` in a project.
const { join } = require("node:path");
const { root } = require("./testbed");

const COMMAND = join(root, require("ownkey/package.json").bin.ownkey);

/**
 * Resolves to the exit code, the doubts, and for each file with sites the statuses that they have,
 * as "guarded opted-out".
 */
async function verify(project, words, options) {
  const args = [COMMAND, "verify", "--format", "json", ...[words].flat()];
  const { status, stdout, stderr } = await project.run(process.execPath, args, options);
  if (!stdout.startsWith("{")) throw new Error(stdout + stderr);
  const { files, doubts } = JSON.parse(stdout);
  const statusesOf = (sites) => [...new Set(sites.map((site) => site.status))].sort().join(" ");
  const withSites = files.filter(({ sites }) => sites.length > 0);
  return {
    status,
    files: Object.fromEntries(withSites.map(({ file, sites }) => [file, statusesOf(sites)])),
    doubts,
  };
}

/** What `verify` gives for output in which the sites of these files have these statuses. */
const verdictOf = (files, status = 0) => ({ status, files, doubts: [] });

module.exports = { verdictOf, verify };
