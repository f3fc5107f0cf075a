// The ways from a source to what ships. A route is { guarded, alone }: the same steps with and
// without ownkey, each as (source, settings) => code.
const { babelConfig, swcConfig, twins } = require("../../support/twins");
const { inTestbed, testbedRequire } = require("../../support/testbed");

const isModule = ({ sourceType }) => sourceType === "module";

/** With no `target`, SWC lowers to ES5. */
const swc = (options) => (source, settings, hasPlugin) => {
  const { jsc, ...config } = swcConfig(require.resolve("ownkey/swc"), settings);
  return require("@swc/core").transformSync(source, {
    ...config,
    jsc: { ...options, experimental: hasPlugin ? jsc.experimental : {} },
  }).code;
};

const presetEnv = (source, settings, hasPlugin) => {
  const config = babelConfig(settings);
  return require("@babel/core").transformSync(source, {
    ...config,
    plugins: hasPlugin ? config.plugins : [],
    presets: [[testbedRequire("@babel/preset-env"), { modules: false, targets: "ie 11" }]],
  }).code;
};

const typescript = (target) => (source, settings) =>
  require("typescript").transpileModule(isModule(settings) ? `"use strict";${source}` : source, {
    fileName: "a.js",
    compilerOptions: { target, downlevelIteration: true, useDefineForClassFields: true },
  }).outputText;

const esbuild = (options) => (source, settings) =>
  require("esbuild").transformSync(source, {
    ...options,
    format: isModule(settings) ? "esm" : undefined,
  }).code;

const terser = (source, settings) =>
  testbedRequire("terser").minify_sync(source, { module: isModule(settings) }).code;

/** `cost` is the time that a tool takes, in rough units. `hosts` is the twin that it can run itself. */
const TOOLS = [
  { name: "nothing", cost: 1, run: (source) => source },
  { name: "SWC's ES5", cost: 1, run: swc({}), hosts: "swc" },
  {
    name: "SWC's minifier",
    cost: 2,
    run: swc({ target: "esnext", minify: { compress: true, mangle: true } }),
    // It can move a field's temporaries out of the class: see docs/swc.md.
    knownLimit: /class \{ a = /,
    hosts: "swc",
  },
  { name: "TypeScript's ES5", cost: 3, run: typescript("es5") },
  { name: "TypeScript's ES2017", cost: 4, run: typescript("es2017") },
  { name: "esbuild's ES2015", cost: 2, run: esbuild({ target: "es2015" }) },
  { name: "esbuild's minifier", cost: 2, run: esbuild({ minify: true }) },
  ...inTestbed(
    { name: "preset-env", cost: 4, run: presetEnv, hosts: "babel" },
    { name: "terser", cost: 3, run: terser },
  ),
];

const after = (twin, { run, ...traits }) => ({
  ...traits,
  guarded: (source, settings) => run(twin(source, settings), settings),
  alone: run,
});

const inOnePass = ({ run, ...traits }) => ({
  ...traits,
  guarded: (source, settings) => run(source, settings, true),
  alone: run,
});

const ROUTES = TOOLS.flatMap((tool) => [
  ...["babel", "swc"].map((twin) => [
    `the ${twin} twin, then ${tool.name}`,
    after(twins[twin], tool),
  ]),
  ...(tool.hosts ? [[`the ${tool.hosts} twin inside ${tool.name}`, inOnePass(tool)]] : []),
]);

module.exports = { TOOLS, ROUTES, after };
