// The README's Babel config under each bundler: the helpers are there once, and nothing needs ownkey to run.
const { rmSync } = require("node:fs");
const { Project } = require("../support/project");
const { commonJsProbe, GUARDED, moduleProbe, PROBE } = require("../support/sources");

const COUNT = 40;
const names = Array.from({ length: COUNT }, (_, i) => `part${i % 4}/m${i}.js`);

function app(source, options = {}) {
  return new Project({
    "package.json": { name: "app" },
    "babel.config.json": { plugins: [["ownkey/babel", { config: true, ...options }]] },
    ...Object.fromEntries(names.map((name) => [`src/${name}`, source])),
    "src/main.js": `${names.map((name, i) => `import m${i} from "./${name}";`).join("")}
      console.log(JSON.stringify([${names.map((_, i) => `m${i}`)}]));`,
  })
    .copyOwnkey()
    .link("@babel/core");
}

/** Builds, takes ownkey away, runs the result, and gives its text. */
async function built(project, script, file = "dist/main.js") {
  const env = { XDG_CACHE_HOME: project.path("home") };
  await project.write({ "build.mjs": script }).output(process.execPath, ["build.mjs"], { env });
  rmSync(project.path("node_modules/ownkey"), { recursive: true });
  rmSync(project.path("home"), { recursive: true, force: true });
  expect(await project.json([file])).toEqual(Array(COUNT).fill(GUARDED));
  return project.read(file);
}

const copiesIn = (code) => code.match(/function ([\w$]*_)?at([$_]?\d+)?\(/g).length;

/** It leaves out whatever looks like a package, in any of the ways that projects test for one. */
const withWebpack = (bundler, rule, more = "") => `
  import bundler from "${bundler}";
  const externals = ({ request }, done) =>
    /^[^./]|node_modules/.test(request) ? done(null, "commonjs " + request) : done();
  const config = { mode: "production", target: "node", entry: "./src/main.js", externals,
    optimization: { minimize: false }, module: { rules: [${rule}] }, ${more} };
  bundler(config, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString("errors-only"));
  });`;
const BABEL_LOADER = `{ test: /\\.m?js$/, loader: "babel-loader" }`;

test.each([
  ["ES modules in Rspack", "@rspack/core", moduleProbe],
  ["CommonJS in webpack", "webpack", commonJsProbe],
])("babel-loader, with %s", async (_, bundler, source) => {
  const project = app(source).link(bundler, "babel-loader");
  expect(copiesIn(await built(project, withWebpack(bundler, BABEL_LOADER)))).toBe(1);
});

test("SWC in Rspack, with loadOptions() in the bundler's config", async () => {
  const project = app(moduleProbe)
    .link("@rspack/core")
    .write({
      "rspack.config.js": `const plugins = [["ownkey/swc", require("ownkey/config").loadOptions()]];
      module.exports = { test: /\\.js$/, loader: "builtin:swc-loader", options: { jsc: { experimental: { plugins } } } };`,
    });
  const script = `import rule from "./rspack.config.js"; ${withWebpack("@rspack/core", "rule")}`;
  expect(copiesIn(await built(project, script))).toBe(1);
});

test("forty modules through babel-loader grow by under 12 kB", async () => {
  const project = app(moduleProbe).link("webpack", "babel-loader");
  const script = (rule) => withWebpack("webpack", rule, "optimization: {}");
  await project.write({ "plain.mjs": script("") }).output(process.execPath, ["plain.mjs"]);
  const before = project.read("dist/main.js").length;
  expect((await built(project, script(BABEL_LOADER))).length - before).toBeLessThan(12_000);
});

test.each([
  ['"helpers": "inline"', moduleProbe, { helpers: "inline" }, ""],
  [
    "UMD under noParse",
    `if (typeof module === "object") module.exports = ${PROBE};`,
    {},
    ", noParse: /part/",
  ],
])("%s keeps its own helpers", async (_, source, options, noParse) => {
  const project = app(source, options).link("webpack", "babel-loader");
  const more = `module: { rules: [${BABEL_LOADER}]${noParse} }`;
  expect(copiesIn(await built(project, withWebpack("webpack", "", more)))).toBe(COUNT);
});

const withRollup = (output) => `
  import { rollup } from "rollup";
  import { babel } from "@rollup/plugin-babel";
  const plugins = [babel({ babelHelpers: "bundled" })];
  const build = await rollup({ input: "src/main.js", external: [/node_modules/, /^ownkey/], plugins });
  await build.write({ dir: "dist", format: "cjs", ${output} });`;

test("Rollup's Babel plugin, with no resolver", async () => {
  const project = app(moduleProbe).link("rollup", "@rollup/plugin-babel");
  expect(copiesIn(await built(project, withRollup("")))).toBe(1);
});

test("Rollup's preserveModules keeps its layout", async () => {
  const project = app(moduleProbe).link("rollup", "@rollup/plugin-babel");
  await built(project, withRollup("preserveModules: true"));
  expect(copiesIn(project.read("dist/part0/m0.js"))).toBe(1);
});

test("Vite's Babel plugin, on the server", async () => {
  const project = app(moduleProbe).linkTools("vite", "@rolldown/plugin-babel");
  const script = `
    import { build } from "vite";
    import babel from "@rolldown/plugin-babel";
    const plugins = [babel({ plugins: [["ownkey/babel", { config: true }]] })];
    await build({ plugins, build: { ssr: "src/main.js", rollupOptions: { external: /node_modules/ } } });`;
  expect(copiesIn(await built(project, script, "dist/main.mjs"))).toBe(1);
});

// test/toolchains/react-native.test.js and the Expo recipe run such bundles.
test("Metro's modules import the helpers, and its polyfills and Jest's files do not", async () => {
  const project = app(moduleProbe).write({
    "sources.js": `const sourceOf = ([filename, caller]) =>
        /from "(.*)"/.exec(require("@babel/core").transformSync(${JSON.stringify(moduleProbe)}, { filename, caller }).code)?.[1];
      console.log(JSON.stringify([
        ["src/a.js", { name: "metro" }],
        ["src/a.js", { name: "metro", metroSourceType: "script" }],
        ["src/js-polyfills/a.js", { name: "metro" }],
        ["src/a.js", { name: "babel-jest" }],
      ].map(sourceOf)));`,
  });
  const runtime = "../node_modules/ownkey/dist/runtime/index.js";
  expect(await project.json(["sources.js"])).toEqual([runtime, null, null, null]);
});

test("loadOptions() gives Next.js no path into node_modules, which its Pages Router leaves external", async () => {
  const config = `console.log(JSON.stringify(require("ownkey/config").loadOptions().runtime));`;
  const project = app(moduleProbe).write({ "next.config.js": config });
  expect(await project.json(["next.config.js"])).toMatch(/^(?!.*node_modules).*!=!/);
});
