// The fixtures' checks, after a host has lowered, minified or converted the plugin's output.
const { stopBabel8 } = require("../../fixtures/harness/babel-8");
const { runUntransformed } = require("../../fixtures/harness/compile");
const { loadFixtures } = require("../../fixtures/harness/load");
const { buildProgram, failures } = require("../../fixtures/harness/program");
const { runProgram } = require("../../fixtures/harness/run");
const { testbedRequire } = require("../support/testbed");
const { ES5_PRESET, babels, swcs } = require("./compilers");

afterAll(stopBabel8);

const fixtures = loadFixtures().filter(({ exec }) => exec !== undefined);
const modules = fixtures.filter(({ kind }) => kind === "module");

const toCommonJs = (compiler) => [
  { name: "CommonJS", compiler, fixtures: modules, commonjs: true },
  {
    name: "CommonJS and imported helpers",
    compiler,
    fixtures: modules,
    commonjs: true,
    helpers: "import",
  },
];

// Checks that a host gets right for the code as written, but not for the guarded form of it,
// which every engine runs correctly.
const BABEL_ES5_LIMITS = [
  // It moves a pattern in a rest parameter into the body, past the body's `var`s and first `yield`.
  "patterns/parameters #8",
  "patterns/parameter-order #2",
];
const MINIFIER_LIMITS = [
  // It takes no care of a function's name or length.
  "patterns/function-names #3",
  "patterns/parameters #6",
  // It takes `this`, an import and a name inside `with` for values that can be read at any time.
  "temporaries/before-super #2",
  "modules/live-bindings #2",
  "reads/with-statement #1",
  "reads/with-statement #2",
  "temporaries/with-statement #3",
];

// Findings name the prototype's constructor, so those names have to stay.
const NAMES = { keep_classnames: true, keep_fnames: true };

const pipelines = [
  ...Object.entries(babels).flatMap(([host, babel]) =>
    [
      { name: "ES5", compiler: babel([ES5_PRESET]), es5: true, limits: BABEL_ES5_LIMITS },
      ...toCommonJs(babel([["env", { targets: "node 20", modules: "commonjs" }]])),
    ].map((pipeline) => ({ host, ...pipeline })),
  ),
  ...Object.entries(swcs).flatMap(([host, swc]) =>
    [
      { name: "ES5", compiler: swc({ jsc: { target: "es5" } }), es5: true },
      {
        name: "the minifier",
        compiler: swc({ minify: true, jsc: { minify: { compress: NAMES, mangle: NAMES } } }),
        limits: MINIFIER_LIMITS,
      },
      { name: "runPluginFirst", compiler: swc({ experimental: { runPluginFirst: true } }) },
      ...toCommonJs(swc({ module: { type: "commonjs" } })),
    ].map((pipeline) => ({ host, ...pipeline })),
  ),
];

/** The checks of a program that went through the pipeline whole, as a bundle would. */
async function runThrough(pipeline, fixture, plugin) {
  const program = await buildProgram(fixture, ({ source }) => source);
  const rename = (text) => (pipeline.commonjs ? text.replaceAll(".mjs", ".cjs") : text);
  const options = { helpers: pipeline.helpers, ...fixture.options };
  const files = {};
  for (const [file, source] of Object.entries(program.files)) {
    const { filename } = fixture.peers.find((peer) => peer.file === file) ?? fixture.input;
    const sourceType = program.kind === "module" ? "module" : "script";
    const { code } = await pipeline.compiler(source, { filename, options, sourceType, plugin });
    if (pipeline.es5 && sourceType === "script")
      testbedRequire("acorn").parse(code, { ecmaVersion: 5, allowHashBang: true });
    files[rename(file)] = rename(code);
  }
  const entry = pipeline.commonjs ? "input.cjs" : program.entry;
  files[entry] ??= files[program.entry];
  return runProgram({ kind: program.kind, entry, files }, fixture.needs);
}

/**
 * Hosts do not keep every behaviour: ES5 has no temporal dead zone, for one. Returns a test of
 * whether the host alone already changes what a check gives.
 */
async function changedByHost(pipeline, fixture) {
  const native = await runUntransformed(fixture);
  const alone = await runThrough(pipeline, fixture, false).catch(() => []);
  return ({ number }) => alone[number - 1]?.actual !== native[number - 1].actual;
}

test.each(pipelines)("[$host] keeps the rules under $name", async (pipeline) => {
  const broken = [];
  let total = 0;
  let excused = 0;
  for (const fixture of pipeline.fixtures ?? fixtures) {
    const checks = await runThrough(pipeline, fixture, true).catch(async ({ message }) =>
      (await runUntransformed(fixture)).map((check) => ({ ...check, actual: message })),
    );
    total += checks.length;
    if (failures(checks).length === 0) continue;
    const isExcused = await changedByHost(pipeline, fixture);
    for (const check of failures(checks)) {
      const name = `${fixture.name} #${check.number}`;
      if (isExcused(check) || pipeline.limits?.includes(name)) excused++;
      else broken.push(`${name}: ${check.actual}, not ${check.expected}`);
    }
  }
  expect(broken).toEqual([]);
  // A pipeline that is set up wrongly fails without the plugin too, which would excuse everything.
  expect(excused / total).toBeLessThan(pipeline.commonjs ? 0.3 : 0.1);
});
