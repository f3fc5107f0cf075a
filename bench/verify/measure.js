// How long `ownkey verify` takes for bundles of about 10 MB, and how much memory.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { join } = require("node:path");
const { build } = require("esbuild");
const ownkey = require("ownkey/esbuild");
const { root, testbedPath } = require("../../test/support/testbed");
const { table } = require("../report/markdown");
const { median } = require("../statistics");

const COMMAND = join(root, require("ownkey/package.json").bin.ownkey);

/** Each has as many copies of typescript.js as make about 10 MB. */
const BUNDLES = [
  { title: "typescript.js", copies: 1, minify: false },
  { title: "Three of it, minified", copies: 3, minify: true },
];

/** Returns { title, bytes, sites, seconds, cpu, megabytes } for each bundle. */
async function measureVerify({ folder, rounds, progress }) {
  const rows = [];
  for (const [index, bundle] of BUNDLES.entries()) {
    progress(`Verifying ${bundle.title}`);
    const project = join(folder, `verify-${index}`);
    const bytes = await buildBundle(project, bundle);
    const samples = Array.from({ length: rounds }, () => verify(project));
    const [seconds, cpu, megabytes] = ["seconds", "cpu", "megabytes"].map((quantity) =>
      median(samples.map((sample) => sample[quantity])),
    );
    rows.push({ title: bundle.title, bytes, sites: samples[0].sites, seconds, cpu, megabytes });
  }
  return rows;
}

/** Returns the size of the bundle. */
async function buildBundle(project, { copies, minify }) {
  const names = Array.from({ length: copies }, (_, copy) => `./typescript-${copy}.js`);
  fs.mkdirSync(project);
  for (const name of names) {
    fs.copyFileSync(testbedPath("typescript/lib/typescript.js"), join(project, name));
  }
  fs.writeFileSync(join(project, "main.js"), names.map((name) => `require("${name}");`).join(""));
  const outfile = join(project, "dist/main.js");
  await build({
    ...{ absWorkingDir: project, entryPoints: ["main.js"], outfile, minify, sourcemap: true },
    ...{
      bundle: true,
      platform: "node",
      packages: "external",
      plugins: [ownkey()],
      logLevel: "error",
    },
  });
  return fs.statSync(outfile).size;
}

function verify(project) {
  const tell = `process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;
  const args = ["--import", `data:text/javascript,${tell}`, COMMAND, "verify", "--format", "json"];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [...args, "dist"], {
    cwd: project,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`The bundle in ${project} was not verified.\n${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split("\n").at(-1));
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  return { seconds, cpu, megabytes: maxRSS / 1024, sites: JSON.parse(stdout).totals.guarded };
}

const verifySection = (rows) => [
  "### ownkey verify",
  table(
    ["Bundle", "MB", "Guarded sites", "Seconds", "CPU seconds", "Peak memory in MB"],
    rows.map(({ title, bytes, sites, seconds, cpu, megabytes }) => [
      title,
      (bytes / 1e6).toFixed(1),
      sites.toLocaleString("en-US"),
      seconds.toFixed(1),
      cpu.toFixed(1),
      megabytes.toFixed(0),
    ]),
  ),
];

module.exports = { measureVerify, verifySection };
