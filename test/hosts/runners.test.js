// The real Jest and Vitest, with no set-up for `ownkey run`.
const { mkdirSync, symlinkSync } = require("node:fs");
const { dirname } = require("node:path");
const { nodeBinary, root, testbedPath } = require("../support/testbed");
const { lines, project } = require("../../packages/cli/test/project");

const LIBRARY = lines(
  "type Options = Record<string, number>;",
  "enum Unused { A }",
  "",
  "export function names(options: Options): string[] {",
  "  const found: string[] = [];",
  "  for (const name in options) found.push(name);",
  "  return found;",
  "}",
  "export const count = (counts: Options, word: string) => (counts as Options)[word];",
);

const suite = (key) =>
  lines(
    'import { count, names } from "./library";',
    'test("is not enforced", () => {',
    `  expect(names(Object.create({ ${key}: 1 }))).toEqual(["${key}"]);`,
    '  expect(typeof count({}, "valueOf")).toBe("function");',
    "});",
  );

const findingsFor = (...keys) => [
  ...keys.map((key) => `library.ts:6:3 loop ${key} user`),
  "library.ts:9:77 read valueOf builtin",
];

const THROWS = lines("module.exports = (o, k) => {", "", "  o[k];   throw new Error(k);", "};");

/** A project in which npx finds both runners, and configs find ownkey. */
function withRunners(files) {
  const p = project({ "package.json": { name: "app" }, "library.ts": LIBRARY, ...files });
  const links = {
    ".bin/jest": testbedPath("jest/bin/jest.js"),
    ".bin/vitest": testbedPath("vitest/vitest.mjs"),
    vitest: testbedPath("vitest"),
    ownkey: root,
  };
  for (const [name, target] of Object.entries(links)) {
    mkdirSync(dirname(p.path(`node_modules/${name}`)), { recursive: true });
    symlinkSync(target, p.path(`node_modules/${name}`));
  }
  return p;
}

const jestConfig = (config) => ({
  cacheDirectory: "node_modules/.cache/jest",
  testRegex: "\\.jest\\.[cm]?[jt]s$",
  ...config,
});

const babelConfig = (plugins) => ({
  presets: [
    [testbedPath("@babel/preset-env"), { targets: "ie 11" }],
    testbedPath("@babel/preset-typescript"),
  ],
  plugins,
});

const vitestConfig = (test, plugins = "") =>
  lines(
    plugins && 'import ownkey from "ownkey/vite";',
    `export default { plugins: [${plugins}], test: ${JSON.stringify({ globals: true, include: ["*.vitest.ts"], ...test })} };`,
  );

function expectStatus({ status, stdout, stderr }, expected) {
  expect({ status, ...(status !== expected && { stdout, stderr }) }).toEqual({ status: expected });
}

test("Jest and Vitest feed one report, past caches that are full of enforced code", () => {
  const p = withRunners({
    "jest.config.json": jestConfig(),
    "babel.config.json": babelConfig(["module:ownkey/babel"]),
    "vitest.config.mjs": vitestConfig({ experimental: { fsModuleCache: true } }, "ownkey()"),
    "a.jest.ts": suite("a"),
    "b.jest.ts": suite("b"),
    "c.vitest.ts": suite("c"),
  });
  for (const args of [
    ["jest", "--maxWorkers=2"],
    ["vitest", "run"],
  ]) {
    const expectEnforced = () => {
      const { status, stdout, stderr } = p.node(["--no", "--", ...args], { binary: "npx" });
      expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(/\+ (Array )?\[\]/)]);
    };
    expectEnforced();
    expectStatus(p.ownkey(["run", "--", "npx", "--no", "--", ...args]), 0);
    expectEnforced();
  }
  expect(p.findings()).toEqual(findingsFor("a", "b", "c"));
  expect(p.ownkey("pin ownkey-report.jsonl").stdout).toContain("library.ts:7:3: loops=inherited");
});

describe("Jest", () => {
  const jest = (p, args = [], node = [process.execPath]) =>
    p.ownkey(["run", "--fresh", "--", ...node, "node_modules/.bin/jest", ...args]);

  test("with @swc/jest, on Node 24, cold and from its cache", () => {
    const p = withRunners({
      "jest.config.json": jestConfig({ transform: { "\\.ts$": testbedPath("@swc/jest") } }),
      "a.jest.ts": suite("a"),
    });
    for (let turn = 0; turn < 2; turn++) {
      expectStatus(jest(p, [], [nodeBinary(24)]), 0);
      expect(p.findings()).toEqual(findingsFor("a"));
    }
  });

  test("with ES modules", () => {
    const p = withRunners({
      "jest.config.json": jestConfig({ transform: {} }),
      "a.jest.mjs": 'test("a", () => {\n  for (const k in Object.create({ a: 1 }));\n});',
    });
    expectStatus(jest(p, [], [process.execPath, "--experimental-vm-modules"]), 0);
    expect(p.findings()).toEqual(["a.jest.mjs:2:3 loop a user"]);
  });

  test.each([
    ["babel-jest", {}],
    ["no transform", { transform: {} }],
  ])("with %s keeps mocks, stack traces and coverage", (_, config) => {
    const p = withRunners({
      "jest.config.json": jestConfig({ ...config, coverageReporters: ["json-summary"] }),
      "throws.js": THROWS,
      "mocked.js": "",
      "a.jest.js": lines(
        'jest.mock("./mocked", () => (o, k) => typeof o[k]);',
        'test("mock", () => expect(require("./mocked")({}, "toString")).toBe("function"));',
        'test("throws", () => require("./throws")({}, "valueOf"));',
      ),
    });
    for (const args of [[], [], ["--coverage"]]) {
      const { status, stderr } = jest(p, args);
      expect([status, stderr]).toEqual([1, expect.stringContaining("1 failed, 1 passed")]);
      expect(stderr).toContain("throws.js:3:17");
      expect(p.findings()).toEqual([
        "a.jest.js:1:48 read toString builtin",
        "throws.js:3:5 read valueOf builtin",
      ]);
    }
    const coverage = JSON.parse(p.read("coverage/coverage-summary.json"))[p.path("throws.js")];
    expect([coverage.lines, coverage.functions]).toMatchObject([
      { total: 2, pct: 100 },
      { total: 1, pct: 100 },
    ]);
  });
});

test.each([
  ["threads", () => process.execPath],
  ["vmThreads", () => nodeBinary(22)],
  ["forks", () => nodeBinary(24)],
])("Vitest with projects and the pool %s", (pool, binary) => {
  const p = withRunners({
    "vitest.config.mjs": vitestConfig({
      projects: [{ extends: true, test: { name: "one", pool } }],
    }),
    "a.vitest.ts": suite("a"),
  });
  expectStatus(p.ownkey(["run", "--", binary(), "node_modules/.bin/vitest", "run"]), 0);
  expect(p.findings()).toEqual(findingsFor("a"));
});
