const fs = require("node:fs");
const { Project, testOnPosix } = require("../../../test/support/project");
const { PROBE, GUARDED, UNGUARDED, commonJsProbe } = require("../../../test/support/sources");

const ENTRIES = "node_modules/.cache/ownkey/hook-v2";

/** Prints the probe, and how many compiler threads were started. */
const files = {
  "count.cjs": `
    const threads = require("node:worker_threads");
    globalThis.started = 0;
    threads.Worker = class extends threads.Worker {
      constructor(file, options) {
        super(file, options);
        if (String(file).endsWith("worker.js")) started++;
      }
    };`,
  "probe.js": commonJsProbe,
  "main.js": `
    const loaded = Object.keys(require.cache).filter((file) => /@babel|@swc/.test(file));
    console.log(JSON.stringify([require("./probe.js"), started + loaded.length]));`,
};
const run = (project, env) =>
  project.json(["--require", "./count.cjs", "--import", "ownkey/register", "main.js"], { env });
const entries = (project) =>
  fs.readdirSync(project.path(ENTRIES)).map((name) => project.path(ENTRIES, name));

test("a second run starts no compiler, until the content or the options change", async () => {
  const project = new Project(files).link("ownkey");
  expect(await run(project)).toEqual([GUARDED, 1]);
  expect(await run(project)).toEqual([GUARDED, 0]);

  project.write({ "probe.js": `module.exports = "edited " + ${PROBE};` });
  expect(await run(project)).toEqual([`edited ${GUARDED}`, 1]);
  expect(entries(project)).toHaveLength(2);

  project.write({ "ownkey.config.json": { lookups: "off" } });
  expect(await run(project)).toEqual([`edited ${UNGUARDED}`, 1]);
});

test("another build of ownkey does not use the entries", async () => {
  const project = new Project(files).copyOwnkey();
  await run(project);
  expect(await run(project)).toEqual([GUARDED, 0]);
  project.write({ "node_modules/ownkey/dist/build-id.txt": "9.0.0+0" });
  expect(await run(project)).toEqual([GUARDED, 1]);
});

test("an entry that was cut off is compiled again", async () => {
  const project = new Project(files).link("ownkey");
  await run(project);
  for (const entry of entries(project)) fs.truncateSync(entry, fs.statSync(entry).size >> 1);
  expect(await run(project)).toEqual([GUARDED, 1]);
  expect(await run(project)).toEqual([GUARDED, 0]);
});

test("a cache that cannot be written costs only time", async () => {
  const project = new Project(files).link("ownkey");
  const env = { OWNKEY_CACHE_DIR: project.path("main.js/not-a-folder") };
  expect(await run(project, env)).toEqual([GUARDED, 1]);
  expect(await run(project, env)).toEqual([GUARDED, 1]);
});

test("processes that fill the cache at once all get the right code", async () => {
  const names = Array.from({ length: 20 }, (_, index) => `m${index}.js`);
  const project = new Project({
    ...files,
    ...Object.fromEntries(names.map((name) => [name, `module.exports = "${name}" + ${PROBE};`])),
    "probe.js": `module.exports = [${names.map((name) => `require("./${name}")`)}];`,
  }).link("ownkey");
  const expected = names.map((name) => name + GUARDED);

  const results = await Promise.all(Array.from({ length: 4 }, () => run(project)));
  expect(results.map(([values]) => values)).toEqual(Array(4).fill(expected));
  expect(entries(project)).toHaveLength(names.length + 2);
  expect(await run(project)).toEqual([expected, 0]);
});

testOnPosix("an entry is as private as its source, also once that has changed", async () => {
  const project = new Project(files).link("ownkey");
  const modes = () => entries(project).map((entry) => fs.statSync(entry).mode & 0o777);
  await run(project);
  expect(modes()).toEqual([0o644, 0o644]);
  fs.chmodSync(project.path("probe.js"), 0o640);
  await run(project);
  expect(modes().sort()).toEqual([0o600, 0o644]);
});
