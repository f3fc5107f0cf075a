// What can be done to a whole program before it runs: (code, fixture) => code.
const { transformSync } = require("@babel/core");
const { testbedRequire } = require("../../support/testbed");

const lowered = new Map();

function toEs5(code, { kind }) {
  if (!lowered.has(code)) {
    const result = transformSync(code, {
      babelrc: false,
      configFile: false,
      browserslistConfigFile: false,
      sourceType: kind === "module" ? "module" : "script",
      presets: [[testbedRequire("@babel/preset-env"), { modules: false, targets: "ie 11" }]],
    });
    lowered.set(code, result.code);
  }
  return lowered.get(code);
}

/** In a bundle the helpers are private, so a minifier may inline them or drop their results. */
const ownsTopLevel = ({ needs }) => !needs.includes("global-scope");

/** Keeps the names of functions, which some checks read. esbuild cannot without adding code. */
function terser(code, fixture) {
  const options = {
    toplevel: ownsTopLevel(fixture),
    module: fixture.kind === "module",
    keep_fnames: true,
    keep_classnames: true,
  };
  return testbedRequire("terser").minify_sync(code, { ...options, compress: { passes: 2 } }).code;
}

function esbuild(code, fixture) {
  const format = fixture.kind === "module" ? "esm" : ownsTopLevel(fixture) ? "cjs" : undefined;
  return testbedRequire("esbuild").transformSync(code, { minify: true, format }).code;
}

module.exports = { toEs5, terser, esbuild };
