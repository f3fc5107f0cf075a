// Each compilation gets a process, since a native stack overflow ends it and peak memory is its.
const { spawnSync } = require("node:child_process");
const { join } = require("node:path");

/**
 * Compiles `shape` at `size` with `twin`, or with its host `alone`. Returns { error }, or
 * { milliseconds, kilobytes } and, if it also `runs` the output, { isGuarded }.
 */
function attempt(request) {
  const args = [join(__dirname, "attempt-child.js"), JSON.stringify(request)];
  const { stdout, status, signal } = spawnSync(process.execPath, args, { encoding: "utf8" });
  return status === 0 ? JSON.parse(stdout) : { error: `the process died (${signal ?? status})` };
}

/** The largest size that compiles, to within a tenth, and the error beyond it. */
function ceiling(request, most) {
  let [good, bad, error] = [10, most, attempt({ ...request, size: most }).error];
  if (error === undefined) return { size: most };
  while (bad > good * 1.1 + 1) {
    const size = Math.round(Math.sqrt(good * bad));
    const result = attempt({ ...request, size });
    if (result.error === undefined) good = size;
    else [bad, error] = [size, result.error];
  }
  return { size: good, error };
}

module.exports = { attempt, ceiling };
