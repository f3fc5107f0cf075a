// The recipe for leaving ownkey, run as docs/fix.md has it.
const { join } = require("node:path");
const { LOOP, SETTER } = require("../../packages/cli/test/risky");
const { filesIn, readPage } = require("../docs/pages");
const { readerProject, replay } = require("../docs/transcript");
const { testOnPosix } = require("../support/project");
const { root } = require("../support/testbed");

const { parts } = readPage(join(root, "docs/fix.md"));
const recipe = parts[parts.findIndex(({ heading }) => heading === "Leaving ownkey") + 1].code;

testOnPosix("the tests pass, the pollution stays out, and nothing of ownkey is left", async () => {
  const project = readerProject().write({
    "package.json": {
      scripts: { test: "node test.js" },
      devDependencies: { ownkey: `file:${root}` },
    },
    "ownkey.config.json": { packages: ["setter"] },
    "ownkey-pins.json": { version: 1, pins: [] },
    "node_modules/setter/index.js": SETTER,
    "src/set.js": SETTER,
    "src/names.js": LOOP.replace("  for", "  // ownkey: loops=inherited -- defaults count\n$&"),
    "test.js": `const assert = require("node:assert");
      assert.deepEqual(require("./src/names").names(Object.create({ a: 1 }), []), ["a"]);
      require("./src/set")({ a: {} }, "a.b", 1);`,
  });
  const run = async (script) => (await replay(project, script.replace(/^(?=.)/gm, "$$ "))).printed;
  const attack = 'try { require("./src/set")({}, "__proto__.x", 1); } catch {} "x" in {}';
  const pollutes = () => project.json(["-p", attack]);
  await run("npx ownkey check --update");
  expect([await pollutes(), project.read("ownkey-baseline.json")]).toEqual([
    true,
    expect.any(String),
  ]);

  const printed = await run(recipe);
  expect(printed).toMatch(/^Mended \d sites? in 1 file\.$/m);
  expect(printed.match(/^\S+(?=:\d+:\d+ pollution)/gm)).toEqual(["node_modules/setter/index.js"]);
  expect(await pollutes()).toBe(false);
  expect((await project.run(process.execPath, ["test.js"])).status).toBe(0);
  const mentions = (name) => /ownkey:|ownkey"|^ownkey/.test(name + project.read(name));
  expect(filesIn(project.dir, /(?<!-lock)\.js(on)?$/).filter(mentions)).toEqual([]);
  expect(project.read("src/names.js")).toContain("  // defaults count\n  for");
});
