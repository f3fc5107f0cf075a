// Runs each twin in its real host, behind one signature:
//   twin(source, { filename, options, sourceType }) => code
// Both strip TypeScript, keep JSX and comments, and lower nothing.
const { join } = require("node:path");
const { inTestbed, root, testbedRequire } = require("./testbed");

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
      ? [[require("@babel/preset-typescript"), { allowDeclareFields: true }]]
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

/** This package depends on the newest SWC. Other releases are in the testbed. */
const loadSwc = (host) => (host === "@swc/core" ? require(host) : testbedRequire(host));

/** Each release of SWC, with its name in tests and the entry that loads in it. */
const SWC_HOSTS = [
  { name: "swc", host: "@swc/core", entry: "ownkey/swc" },
  ...inTestbed({ name: "swc-1.15", host: "swc-1.15", entry: "ownkey/swc-1.15" }),
];

const swcTwin = (host, entry) => (source, settings) => {
  const config = swcConfig(require.resolve(entry), settings);
  if (/@flow\b/.test(source)) config.jsc.parser = { syntax: "flow", jsx: true };
  return loadSwc(host).transformSync(source, config).code;
};

const twins = {
  babel: (source, settings) =>
    require("@babel/core").transformSync(source, babelConfig(settings)).code,
  ...Object.fromEntries(SWC_HOSTS.map(({ name, host, entry }) => [name, swcTwin(host, entry)])),
};

module.exports = { twins, babelConfig, swcConfig, loadSwc, SWC_HOSTS };
