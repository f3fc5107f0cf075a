// What the releases do when they are run, and the lines at which `ownkey run` sees them do it.
const { execFileSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { join, resolve } = require("node:path");
const { root } = require("../../test/support/testbed");
const { FOLDER } = require("./corpus");

const CLI = join(root, "dist/cli/src/index.js");
const PROBE = join(__dirname, "probe.js");

const node = (args) =>
  execFileSync(process.execPath, args, { cwd: FOLDER, encoding: "utf8", stdio: "pipe" });

/** The releases that the `first` or the `second` call harms, each with the key that does it. */
function harmed(which, releases) {
  const keys = node([PROBE, which, ...releases])
    .split("\n")
    .at(-2)
    .split(",");
  return new Map(releases.map((release, index) => [release, keys[index]]).filter(([, key]) => key));
}

/** By release, each `file:line` at which `run` reports its harmful key. */
function confirmedLines(keys, folder) {
  const report = join(folder, "audit-report.jsonl");
  node([
    CLI,
    "run",
    "--fresh",
    "--report",
    report,
    "--packages",
    "*",
    "--",
    "node",
    PROBE,
    "first",
    ...keys.keys(),
  ]);
  const entries = readFileSync(report, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const linesOf = (key) =>
    new Set(
      entries
        .filter((each) => each.key === key)
        .map((each) => `${resolve(each.root, each.file)}:${each.line}`),
    );
  return new Map([...keys].map(([release, key]) => [release, linesOf(key)]));
}

module.exports = { CLI, confirmedLines, harmed };
