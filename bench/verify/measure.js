// How long `ownkey verify` takes for bundles of about 10 MB, and how much memory.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { dirname, join } = require("node:path");
const { build } = require("esbuild");
const ownkey = require("ownkey/esbuild");
const { root, testbedPath } = require("../../test/support/testbed");
const { table } = require("../report/markdown");
const { median } = require("../statistics");

const COMMAND = join(root, require("ownkey/package.json").bin.ownkey);
const BUNDLE_BYTES = 10e6;
const FOLDERS = ["lodash", "ramda/es", "svelte/src", "webpack/lib"];

const modules = () =>
  FOLDERS.flatMap((folder) =>
    fs
      .readdirSync(testbedPath(folder), { recursive: true })
      .filter((name) => name.endsWith(".js"))
      .map((name) => join(folder, name)),
  );
const typescript = () => ["typescript/lib/typescript.js"];

const BUNDLES = [
  { title: "Small modules", sources: modules, minify: false },
  { title: "Small modules, minified", sources: modules, minify: true },
  { title: "typescript.js", sources: typescript, minify: false },
  { title: "typescript.js, minified", sources: typescript, minify: true },
];

/** The entry loads every module, so their own imports need not resolve. */
const ONLY_THE_ENTRY = {
  name: "only-the-entry",
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ importer }) =>
      /[\\/]src[\\/]\d/.test(importer) ? { external: true } : undefined,
    ),
};

/** Returns { title, bytes, sites, seconds, megabytes } for each bundle. */
async function measureVerify({ folder, rounds, progress }) {
  const rows = [];
  for (const [index, bundle] of BUNDLES.entries()) {
    progress(`Verifying ${bundle.title}`);
    const project = join(folder, `verify-${index}`);
    const bytes = await buildBundle(project, bundle);
    const samples = Array.from({ length: rounds }, () => verify(project));
    const [seconds, megabytes] = ["seconds", "megabytes"].map((quantity) =>
      median(samples.map((sample) => sample[quantity])),
    );
    rows.push({ title: bundle.title, bytes, sites: samples[0].sites, seconds, megabytes });
  }
  return rows;
}

/** Bundles as many copies of the sources as come closest to the size, and returns the size. */
async function buildBundle(project, { sources, minify }) {
  const names = sources();
  const bundle = async (copies, plugins) => {
    const paths = Array.from({ length: copies }, (_, copy) =>
      names.map((name) => copyOf(name, project, `src/${copy}`)),
    ).flat();
    const entry = paths.map((path) => `require(${JSON.stringify(path)})`);
    fs.writeFileSync(join(project, "main.js"), `module.exports = () => [${entry}];`);
    const outfile = join(project, "dist/main.js");
    await build({
      ...{ absWorkingDir: project, entryPoints: ["main.js"], outfile, minify, sourcemap: true },
      ...{
        bundle: true,
        platform: "node",
        logLevel: "error",
        plugins: [...plugins, ONLY_THE_ENTRY],
      },
    });
    return fs.statSync(outfile).size;
  };
  return bundle(Math.round(BUNDLE_BYTES / (await bundle(1, []))), [ownkey()]);
}

function copyOf(name, project, folder) {
  const to = join(project, folder, name);
  fs.mkdirSync(dirname(to), { recursive: true });
  fs.copyFileSync(testbedPath(name), to);
  return to;
}

function verify(project) {
  const tell = `process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;
  const args = ["--import", `data:text/javascript,${tell}`, COMMAND, "verify", "--format", "json"];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [...args, "dist"], {
    cwd: project,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`The bundle in ${project} was not verified.\n${stderr}`);
  const megabytes = Number(stderr.trim().split("\n").at(-1)) / 1024;
  return { seconds, megabytes, sites: JSON.parse(stdout).totals.guarded };
}

const verifySection = (rows) => [
  "### ownkey verify",
  table(
    ["Bundle", "MB", "Guarded sites", "Seconds", "Peak memory in MB"],
    rows.map(({ title, bytes, sites, seconds, megabytes }) => [
      title,
      (bytes / 1e6).toFixed(1),
      sites.toLocaleString("en-US"),
      seconds.toFixed(1),
      megabytes.toFixed(0),
    ]),
  ),
];

module.exports = { measureVerify, verifySection };
