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

test("an entry that was cut off, or has one byte changed, is compiled again", async () => {
  const project = new Project(files).link("ownkey");
  await run(project);
  for (const entry of entries(project)) fs.truncateSync(entry, fs.statSync(entry).size >> 1);
  expect(await run(project)).toEqual([GUARDED, 1]);
  for (const entry of entries(project)) {
    fs.writeFileSync(entry, fs.readFileSync(entry, "utf8").replace(/\n./, "\n!"));
  }
  expect(await run(project)).toEqual([GUARDED, 1]);
  expect(await run(project)).toEqual([GUARDED, 0]);
});

test("a long file is served until one character of it changes", async () => {
  const long = (mark) => `// ${"x".repeat(210_000)}\nmodule.exports = "${mark}" + ${PROBE};`;
  const project = new Project({ ...files, "probe.js": long("é") }).link("ownkey");
  await run(project);
  expect(await run(project)).toEqual([`é${GUARDED}`, 0]);
  project.write({ "probe.js": long("e") });
  expect(await run(project)).toEqual([`e${GUARDED}`, 1]);
});

test("the hook's own bytecode is kept by a start that compiles, and may be broken", async () => {
  const project = new Project(files).link("ownkey");
  const bytecode = project.path(ENTRIES, `../bytecode-${process.version}-${process.arch}`);
  await run(project);
  fs.truncateSync(bytecode, 1000);
  expect(await run(project)).toEqual([GUARDED, 0]);
  expect(fs.statSync(bytecode).size).toBe(1000);
  project.write({ "probe.js": `${commonJsProbe}\n` });
  await run(project);
  expect(fs.statSync(bytecode).size).toBeGreaterThan(1000);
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

describe("dependencies", () => {
  const padding = `// ${"x".repeat(20_000)}\n`;
  const names = Array.from({ length: 12 }, (_, index) => `p${index}`);
  const withPackages = (more) =>
    new Project({
      ...files,
      ...Object.fromEntries(
        names.map((name) => [`node_modules/${name}/index.js`, padding + commonJsProbe]),
      ),
      "probe.js": `module.exports = [...new Set([${names.map((name) => `require("${name}")`)}])];`,
      "ownkey.config.json": { packages: ["*"] },
      ...more,
    }).link("ownkey");
  const warm = (project, env) =>
    project.run(process.execPath, ["node_modules/ownkey/dist/cli/src/index.js", "warm"], { env });

  test("ownkey warm fills the cache, which then serves the project at another path", async () => {
    const project = withPackages({ ".gitignore": "probe.js", "esm.mjs": 'import "./main.js";' });
    expect((await warm(project)).stdout).toMatch(/^Compiled 16 files into /);
    expect(fs.readdirSync(project.path(ENTRIES, ".."))).toContainEqual(
      expect.stringMatching(/^bytecode-/),
    );
    const moved = new Project();
    fs.cpSync(project.dir, moved.dir, { recursive: true });
    expect(await run(moved)).toEqual([[GUARDED], 0]);
    expect((await warm(moved)).stdout).toMatch(/^Compiled 0 files .* It had 16 already/);
  });

  test("the cache stays within its limit, and loses its oldest entries first", async () => {
    const project = withPackages();
    const env = { OWNKEY_CACHE_MB: "0.2" };
    const old = project.path(ENTRIES, "old");
    project.write({ [`${ENTRIES}/old`]: "x" });
    fs.utimesSync(old, 0, 0);
    expect(await run(project, env)).toEqual([[GUARDED], 1]);
    const sizes = entries(project).map((entry) => fs.statSync(entry).size);
    expect(sizes.length).toBeGreaterThan(4);
    // A thread may have been writing one more as the program ended.
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(
      0.2 * 2 ** 20 + padding.length * 2,
    );
    expect(fs.existsSync(old)).toBe(false);
    expect(await warm(project, env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("did not fit in 0.2 MB"),
    });
  });

  test("a disk that takes nothing stops warm, but not the program", async () => {
    const project = withPackages();
    const env = { OWNKEY_CACHE_DIR: project.path("main.js/not-a-folder") };
    expect(await run(project, env)).toEqual([[GUARDED], 1]);
    expect(await warm(project, env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("cannot write to"),
    });
  });
});
