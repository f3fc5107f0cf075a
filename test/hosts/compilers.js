// Babel and SWC with other transforms switched on. Each compiler is
//   (source, { filename, options, sourceType, plugin }) => { code, map }, or a promise of that,
// where `plugin: false` gives the host alone.
const { babel8 } = require("../../fixtures/harness/babel-8");
const { testbedRequire } = require("../support/testbed");
const { babelConfig, swcConfig } = require("../support/twins");

/** The presets that a file's own syntax calls for, after `presets`. */
function presetsFor(filename, presets) {
  return [
    ...presets,
    ...(filename.endsWith("x") ? [["react", { runtime: "classic", pragma: "h" }]] : []),
    ...(/\.tsx?$/.test(filename) ? [["typescript", {}]] : []),
  ];
}

/** Each takes [name, options] pairs of presets, such as ["env", {}]. */
const babels = {
  babel: (presets) => (source, settings) => {
    const config = { ...babelConfig(settings), sourceMaps: true };
    config.presets = presetsFor(settings.filename, presets).map(([name, options]) => [
      testbedRequire(`@babel/preset-${name}`),
      options,
    ]);
    if (/@flow\b/.test(source)) config.presets.push(testbedRequire("@babel/preset-flow"));
    if (settings.plugin === false) config.plugins = [];
    return require("@babel/core").transformSync(source, config);
  },
  "babel-8": (presets) => (source, settings) =>
    babel8(source, { ...settings, presets: presetsFor(settings.filename, presets) }),
};

const swcIn =
  (host, entry) =>
  ({ jsc, experimental, ...rest } = {}) =>
  (source, settings) => {
    const config = { ...swcConfig(require.resolve(entry), settings), sourceMaps: true, ...rest };
    Object.assign(config.jsc, { transform: { react: { pragma: "h" } } }, jsc);
    Object.assign(config.jsc.experimental, experimental);
    if (/@flow\b/.test(source)) config.jsc.parser = { syntax: "flow" };
    if (settings.plugin === false) config.jsc.experimental.plugins = [];
    return testbedRequire(host).transformSync(source, config);
  };

/** Each takes SWC's options, with `jsc.experimental` as `experimental`. */
const swcs = {
  swc: swcIn("@swc/core", "ownkey/swc"),
  "swc-1.15": swcIn("swc-1.15", "ownkey/swc-1.15"),
};

const ES5_PRESET = ["env", { targets: "ie 11", modules: false }];

module.exports = { babels, swcs, ES5_PRESET };
