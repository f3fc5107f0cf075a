// `ownkey run` and `ownkey migrate` under real test runners and require hooks, old and new.
const { Project } = require("../support/project");
const { nodeBinary, oldestPath, testbedPath, toolchainPath } = require("../support/testbed");

const COMMAND = `node_modules/ownkey/${require("ownkey/package.json").bin.ownkey}`;
const LIBRARY = `"use strict";

module.exports = function names(o, key) {
  var found = [typeof o[key]];
  for (var k in o) found.push(k);
  return found.join();
};
`;
const CALL = 'names(Object.create({ a: 1 }), "valueOf")';
const FILES = { "package.json": {}, "lib.js": LIBRARY };
const SCRIPT = {
  "t.js": `var names = require("./lib.js"); process.exitCode = +(${CALL} !== "function,a");`,
};
const TEST = {
  "a.test.js": `const names = require("./lib.js"); test("a", () => expect(${CALL}).toBe("function,a"));`,
};
const VITEST = {
  "lib.js": LIBRARY.replace("module.exports =", "export default"),
  "a.test.js": TEST["a.test.js"].replace(
    'const names = require("./lib.js")',
    'import names from "./lib.js"',
  ),
};
const BABELRC = { ".babelrc": { plugins: ["ownkey/babel"] } };
const REGISTER = ["-r", "@babel/register", "t.js"];
const vitest = (pathOf) => [nodeBinary(24), pathOf("vitest/vitest.mjs"), "run", "--globals"];

const RUNNERS = {
  "Jest 30": [TEST, () => [nodeBinary(24), testbedPath("jest/bin/jest.js")]],
  "Jest 27": [TEST, () => [process.execPath, oldestPath("jest/bin/jest.js")]],
  "Vitest 3": [VITEST, () => vitest(oldestPath)],
  "Vitest 4": [VITEST, () => vitest(testbedPath)],
  "Vitest 5": [VITEST, () => vitest(toolchainPath)],
  "nyc 10": [SCRIPT, () => [process.execPath, oldestPath("nyc/bin/nyc.js"), "node", "t.js"]],
  "nyc 18": [
    SCRIPT,
    () => [nodeBinary(24), toolchainPath("nyc/bin/nyc.js"), nodeBinary(24), "t.js"],
  ],
  "@babel/register": [{ ...SCRIPT, ".babelrc": {} }, () => [process.execPath, ...REGISTER]],
  tsx: [SCRIPT, () => [nodeBinary(24), testbedPath("tsx/dist/cli.mjs"), "t.js"]],
};

const projectOf = (files) =>
  new Project({ ...FILES, ...files }, "ownkey-migration-").link(
    "ownkey",
    "@babel/register",
    "@babel/core",
  );
const ownkey = (project, ...args) => project.run(process.execPath, [COMMAND, ...args]);

async function expectFindings(project, command) {
  const { status, stderr } = await ownkey(project, "run", "--", ...command);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/ownkey: watched \d files with 2 sites, of which 2 ran\.\n$/),
  ]);
  expect(stderr.match(/^lib\.js:\d+:\d+/gm)).toEqual(["lib.js:4:25", "lib.js:5:3"]);
}

test.each(Object.entries(RUNNERS))("%s is watched and migrated", async (_, [files, command]) => {
  const project = projectOf(files);
  await expectFindings(project, command());
  expect(await ownkey(project, "migrate", "--", ...command())).toMatchObject({ status: 0 });
  expect(project.read("lib.js").match(/ownkey: \S+/g)).toEqual([
    "ownkey: lookups=minimal",
    "ownkey: loops=inherited",
  ]);
});

test.each([
  ["this Node", () => process.execPath],
  ["Node 24", () => nodeBinary(24)],
])(
  "on %s, ownkey/babel under @babel/register enforces before and after a run, but not in it",
  async (_, node) => {
    const project = projectOf({ ...SCRIPT, ...BABELRC });
    expect((await project.run(node(), REGISTER)).status).toBe(1);
    await expectFindings(project, [node(), ...REGISTER]);
    expect((await project.run(node(), REGISTER)).status).toBe(1);
  },
);

test.each([
  ["this Node", () => process.execPath],
  ["Node 24", () => nodeBinary(24)],
])("on %s, the cache of @babel/register keeps nothing of the hook's", async (_, node) => {
  const project = projectOf({ ...SCRIPT, ".babelrc": {} });
  const status = async (flags, env) =>
    (await project.run(node(), [...flags, ...REGISTER], { env })).status;
  const hook = ["-r", "ownkey/register"];
  const statuses = [
    await status(hook, { OWNKEY_MODE: "report" }),
    await status(hook),
    await status([]),
  ];
  expect(statuses).toEqual([0, 1, 0]);
});

test("Jest 26 is not watched, and the last line says so", async () => {
  const command = [process.execPath, oldestPath("jest-26/bin/jest.js"), "--env=node"];
  const project = projectOf({ ...TEST, "jest.config.js": "module.exports = {};" });
  const { status, stderr } = await ownkey(project, "run", "--", ...command);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/needs Jest 27 or later\.\n$/)]);
  expect(stderr).not.toContain("no findings");
  expect((await ownkey(project, "migrate", "--", ...command)).status).toBe(1);
});

test("pins reach the ownkey plugin of a build that the command runs", async () => {
  const project = projectOf({
    ...SCRIPT,
    // As in a project that has begun to migrate, and ships report mode meanwhile.
    "ownkey.config.json": { mode: "report", exclude: "dist" },
    "build.js": `require("esbuild").build({ entryPoints: ["t.js"], bundle: true, outdir: "dist", plugins: [require("ownkey/esbuild")()] })
      .then(() => require("./dist/t.js"));`,
  }).link("esbuild");
  const { status, stdout } = await ownkey(project, "migrate", "--", process.execPath, "build.js");
  expect([status, stdout]).toEqual([0, expect.stringContaining("Added 2 pins to 1 file")]);
});
