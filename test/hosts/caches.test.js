// Each host's cache on disk must notice a change of the options, of the mode and of ownkey's build.
const { nodeBinary } = require("../support/testbed");
const { Project } = require("../support/project");
const { PROBE, GUARDED, UNGUARDED } = require("../support/sources");

const CONFIG = "src/ownkey.config.json";
const RESULT = `require("node:fs").writeFileSync("result.txt", ${PROBE});`;
const MAIN = { "src/main.js": RESULT };
const TEST = { "src/a.test.js": `test("probe", () => { ${RESULT} });` };
const BABEL = { plugins: [["ownkey/babel", { config: true }]] };

const bundler = (load, settings) => ({
  ...MAIN,
  "build.js": `const compiler = ${load}({ mode: "none", target: "node", entry: "./src/main.js", ${settings} });
    compiler.run((error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
      compiler.close(() => require("./dist/main.js"));
    });`,
});
const vitest = (test) => ({
  ...TEST,
  "vitest.config.mjs": `import ownkey from "ownkey/vite";
    export default { plugins: [ownkey()], test: ${JSON.stringify({ globals: true, ...test })} };`,
});
const withJest = (config) => ({
  ...TEST,
  "jest.config.js": `module.exports = { cacheDirectory: "node_modules/.cache/jest", ${config} };`,
});
const VITEST = ["node_modules/vitest/vitest.mjs", "run"];
const JEST = ["node_modules/jest/bin/jest.js"];
const BABEL_LOADER = `module: { rules: [{ loader: "babel-loader", options: { cacheDirectory: true } }] }`;

const HOSTS = {
  "Vitest 4": {
    links: ["vitest"],
    files: vitest({ experimental: { fsModuleCache: true } }),
    args: VITEST,
  },
  "Vitest 5": { tools: ["vitest"], files: vitest({ fsModuleCache: true }), args: VITEST },
  webpack: {
    links: ["webpack"],
    files: bundler(
      'require("webpack")',
      'cache: { type: "filesystem" }, plugins: [require("ownkey/webpack")()]',
    ),
  },
  Rspack: {
    links: ["@rspack/core"],
    files: bundler(
      'require("@rspack/core").rspack',
      'cache: { type: "persistent" }, plugins: [require("ownkey/rspack")()]',
    ),
  },
  Rollup: {
    links: ["rollup"],
    files: {
      ...MAIN,
      "build.js": `const fs = require("node:fs");
        const cache = fs.existsSync("cache.json") ? require("./cache.json") : undefined;
        require("rollup").rollup({ input: "src/main.js", cache, plugins: [require("ownkey/rollup")()] }).then(async (build) => {
          fs.writeFileSync("cache.json", JSON.stringify(build.cache));
          eval((await build.generate({ format: "cjs" })).output[0].code);
        });`,
    },
  },
  "babel-jest": {
    links: ["jest"],
    files: { ...withJest(""), "babel.config.json": BABEL },
    args: JEST,
  },
  "@swc/jest": {
    links: ["jest", "@swc/jest", "@swc/core"],
    files: withJest(`transform: { "\\\\.js$": ["@swc/jest", { jsc: { experimental: {
      cacheRoot: "node_modules/.cache/swc", plugins: [["ownkey/swc", require("ownkey/config").loadOptions()]] } } }] }`),
    args: JEST,
  },
  "babel-loader": {
    links: ["webpack", "babel-loader", "@babel/core"],
    files: { ...bundler('require("webpack")', BABEL_LOADER), "babel.config.json": BABEL },
  },
  "@babel/register": {
    links: ["@babel/register", "@babel/core"],
    files: { ...MAIN, "babel.config.json": BABEL },
    args: ["--require", "@babel/register", "src/main.js"],
  },
};

test.each(Object.entries(HOSTS))(
  "%s",
  async (_, { links = [], tools = [], files, args = ["build.js"] }) => {
    const project = new Project({ "package.json": {}, [CONFIG]: {}, ...files }, "ownkey-cache-");
    project
      .copyOwnkey()
      .link(...links)
      .linkTools(...tools);
    async function result(env) {
      const { status, stderr } = await project.run(nodeBinary(24), args, { env });
      expect({ status, stderr }).toMatchObject({ status: 0 });
      expect(stderr.match(/OWNKEY_MODE=report is set/g) ?? []).toHaveLength(env ? 1 : 0);
      return project.read("result.txt");
    }

    expect(await result({ OWNKEY_MODE: "report" })).toBe(UNGUARDED);
    expect(await result()).toBe(GUARDED);
    project.write({ [CONFIG]: { lookups: "off" } });
    expect(await result()).toBe(UNGUARDED);

    // Stands for a release in which the same config means something else.
    const options = "node_modules/ownkey/dist/common/src/options.js";
    project.write({
      "node_modules/ownkey/dist/build-id.txt": "9.0.0+0",
      [options]: project
        .read(options)
        .replace("value !== undefined", 'value !== undefined && value !== "off"'),
    });
    expect(await result()).toBe(GUARDED);
  },
);

test("Vitest 5 enforces again after ownkey run, which watches it", async () => {
  const { files, args } = HOSTS["Vitest 5"];
  const project = new Project({ "package.json": {}, ...files }).link("ownkey").linkTools("vitest");
  const command = `node_modules/ownkey/${require("ownkey/package.json").bin.ownkey}`;
  await project.output(nodeBinary(24), [command, "run", nodeBinary(24), ...args]);
  expect(project.read("result.txt")).toBe(UNGUARDED);
  expect(project.read("ownkey-report.jsonl")).toContain('"key":"constructor"');
  await project.output(nodeBinary(24), args);
  expect(project.read("result.txt")).toBe(GUARDED);
});
