// What only webpack and Rspack have, and what no bundler's output may depend on.
const { readdirSync } = require("node:fs");
const { BUNDLERS, BundledProject } = require("../support/bundlers");
const { Project } = require("../support/project");
const { PROBE, GUARDED, commonJsProbe, moduleProbe } = require("../support/sources");

const LOADS = { webpack: 'require("webpack")', rspack: 'require("@rspack/core").rspack' };

const build = (name, settings) => `
  ${LOADS[name]}({ mode: "production", entry: "./src/main.js", plugins: [require("ownkey/${name}")()], ${settings} },
    (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString()); });`;

async function buildAndRun(name, settings, files) {
  const project = new Project({ "build.js": build(name, settings), ...files });
  project.link("ownkey", "webpack", "@rspack/core", "thread-loader", "babel-loader", "@babel/core");
  await project.output(process.execPath, ["build.js"]);
  return project.json(["dist/main.js"]);
}

test("thread-loader takes the loader into its workers", async () => {
  const rules =
    'module: { rules: [{ test: /src.*\\.js$/, use: ["thread-loader", "babel-loader"] }] }';
  const result = await buildAndRun("webpack", rules, {
    "src/a.js": commonJsProbe,
    "src/main.js": `import a from "./a.js"; console.log(JSON.stringify([a, ${PROBE}]));`,
  });
  expect(result).toEqual([GUARDED, GUARDED]);
});

describe.each(Object.keys(LOADS))(
  "%s guards a file under noParse, and parses it no more than before",
  (name) => {
    test.each([
      "/vendor/",
      "[/^[^!]*vendor.js$/]",
      '(request) => request === require.resolve("./src/vendor.js")',
      'require.resolve("./src/vendor.js")',
    ])("%s", async (rule) => {
      const result = await buildAndRun(name, `module: { noParse: ${rule} }`, {
        "src/vendor.js": `${commonJsProbe} if (Math.random() > 1) require("./missing");`,
        "src/main.js": `console.log(JSON.stringify([require("./vendor.js"), ${PROBE}]));`,
      });
      expect(result).toEqual([GUARDED, GUARDED]);
    });
  },
);

test.each(BUNDLERS)("%s gives the same bytes from any path", async (bundler) => {
  const HASHED = {
    webpack: { output: { filename: "[contenthash].js" }, optimization: { realContentHash: false } },
    esbuild: { outdir: "dist", entryNames: "[hash]" },
  };
  const extra = HASHED[bundler.replace("rspack", "webpack")];
  const outputIn = async (depth) => {
    const project = new BundledProject({}, bundler);
    const app = new BundledProject({}, bundler);
    app.dir = project.path(depth);
    app.write({
      ...Object.fromEntries(
        ["bundle.mjs", "package.json", "tsconfig.json"].map((name) => [name, project.read(name)]),
      ),
      "ownkey.config.json": {
        exclude: "none",
        overrides: [{ files: "src/a.cjs", lookups: "own" }],
      },
      "src/a.cjs": commonJsProbe,
      "src/b.js": moduleProbe,
      "src/main.js": 'import a from "./a.cjs"; import b from "./b.js"; console.log(a, b);',
    });
    await app.linkTools().copyOwnkey().output(process.execPath, app.buildArguments({ extra }));
    const folder = extra ? "dist" : "out";
    return readdirSync(app.path(folder)).map((name) => [name, app.read(`${folder}/${name}`)]);
  };
  const first = await outputIn("a");
  expect(first).toHaveLength(2);
  expect(await outputIn("deeper/than that")).toEqual(first);
});
