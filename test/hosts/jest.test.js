// A real Jest run under each transformer, configured as users do.
const { Project } = require("../support/project");
const { testbedPath } = require("../support/testbed");

const FILES = {
  "table.ts": `export const read = (o: any, k: string): unknown => o[k];`,
  "mocked.js": `export const keysOf = () => "not mocked";`,
  "app.test.js": `
    import { read } from "./table";
    import { keysOf, pick, bump } from "./mocked";

    // Jest lifts this above everything, and refuses a factory that uses the file's variables.
    jest.mock("./mocked", () => {
      const early = typeof {}[["toString"]];
      return {
        keysOf(o) { const keys = [early]; for (const k in o) keys.push(k); return keys; },
        pick: (k, { [k]: v }) => v,
        bump: (box, k) => (box.table[k] ??= 1),
      };
    });

    test("a module is guarded", () => expect(read({}, "toString")).toBeUndefined());
    test("so are objects from outside Jest's realm", () => {
      expect(read(require("node:url").parse("/"), "valueOf")).toBeUndefined();
    });
    test("the test file is guarded", () => expect(["valueOf"] in { a: 1 }).toBe(false));
    test("a mock factory is guarded", () => {
      const results = [keysOf(Object.create({ a: 1 })), pick("valueOf", {}), bump({ table: {} }, "valueOf")];
      expect(results).toEqual([["undefined"], undefined, 1]);
    });
  `,
};

const TRANSFORMERS = {
  "babel-jest": (options) => ({
    presets: [["@babel/preset-env", { targets: { node: "current" } }], "@babel/preset-typescript"],
    plugins: options ? [["ownkey/babel", options]] : [],
  }),
  "@swc/jest": (options) => ({
    jsc: {
      parser: { syntax: "typescript" },
      experimental: { plugins: options ? [["ownkey/swc", options]] : [] },
    },
  }),
};

async function runJest(transformer, options, ...flags) {
  const transform = { "\\.[jt]s$": [transformer, TRANSFORMERS[transformer](options)] };
  // Jest skips node_modules by real path, which a linked checkout does not have.
  const jest = { transform, transformIgnorePatterns: ["/node_modules/", "/dist/runtime/"] };
  const project = new Project({ ...FILES, "package.json": { jest } });
  project.link("ownkey", transformer, "@babel/preset-env", "@babel/preset-typescript");
  const args = [testbedPath("jest/bin/jest.js"), "--json", "--cacheDirectory=cache", ...flags];
  const { stdout, stderr } = await project.run(process.execPath, args);
  if (stdout === "") throw new Error(stderr);
  const { numPassedTests, numFailedTests, testResults } = JSON.parse(stdout);
  return { passed: numPassedTests, failed: numFailedTests, message: testResults[0].message };
}

describe.each(Object.keys(TRANSFORMERS))("[%s]", (transformer) => {
  const ALL_PASS = { passed: 4, failed: 0, message: "" };

  test("fails the app's tests without the plugin", async () => {
    expect(await runJest(transformer, undefined)).toMatchObject({ passed: 0, failed: 4 });
  });

  test.each([{}, { helpers: "import" }])("passes them with %j", async (options) => {
    expect(await runJest(transformer, options)).toEqual(ALL_PASS);
  });

  test("passes them under coverage", async () => {
    expect(await runJest(transformer, {}, "--coverage", "--coverageReporters=none")).toEqual(
      ALL_PASS,
    );
  });
});
