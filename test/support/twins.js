// Runs each twin in its real host, behind one signature:
//   twin(source, { filename, options, sourceType }) => code
// Both strip TypeScript, keep JSX and comments, and lower nothing.
const { join } = require("node:path");
const { root, testbedRequire } = require("./testbed");

const isTypeScript = (filename) => /\.[cm]?tsx?$/i.test(filename);
const hasJsx = (filename) => !/\.[cm]?ts$/i.test(filename);

/** The Babel config that parses `filename` and runs the plugin on it. */
function babelConfig({ filename = "input.js", options = {}, sourceType = "unambiguous" } = {}) {
  return {
    filename,
    sourceType,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    compact: false,
    parserOpts: {
      allowReturnOutsideFunction: true,
      plugins: [
        "decorators",
        "decoratorAutoAccessors",
        ...(hasJsx(filename) ? ["jsx"] : []),
        ...(isTypeScript(filename) ? [] : ["flow"]),
      ],
    },
    presets: isTypeScript(filename)
      ? [[testbedRequire("@babel/preset-typescript"), { allowDeclareFields: true }]]
      : [],
    plugins: [[require("ownkey/babel"), options]],
  };
}

/** The SWC config that parses `filename` and runs the plugin `wasm` on it. */
function swcConfig(wasm, { filename = "input.js", options = {}, sourceType = "unambiguous" } = {}) {
  return {
    filename,
    swcrc: false,
    isModule: { unambiguous: "unknown", module: true, script: false }[sourceType],
    jsc: {
      target: "esnext",
      preserveAllComments: true,
      parser: isTypeScript(filename)
        ? { syntax: "typescript", tsx: hasJsx(filename), decorators: true }
        : {
            syntax: "ecmascript",
            jsx: true,
            decorators: true,
            autoAccessors: true,
            explicitResourceManagement: true,
            allowReturnOutsideFunction: true,
          },
      transform: { react: { runtime: "preserve" } },
      experimental: {
        cacheRoot: join(root, "node_modules/.cache/swc"),
        plugins: [[wasm, options]],
      },
    },
  };
}

const swcTwin = (host, entry) => (source, settings) => {
  const config = swcConfig(require.resolve(entry), settings);
  if (/@flow\b/.test(source)) config.jsc.parser = { syntax: "flow", jsx: true };
  return testbedRequire(host).transformSync(source, config).code;
};

const twins = {
  babel: (source, settings) =>
    require("@babel/core").transformSync(source, babelConfig(settings)).code,
  swc: swcTwin("@swc/core", "ownkey/swc"),
  "swc-1.15": swcTwin("swc-1.15", "ownkey/swc-1.15"),
};

module.exports = { twins, babelConfig, swcConfig };
