// Keeps what a host does apart from what its twin does.
const { babelConfig, loadSwc, swcConfig, twins } = require("../support/twins");

const swcAlone = (host) => (source, settings) => {
  const config = swcConfig("", settings);
  config.jsc.experimental.plugins = [];
  return loadSwc(host).transformSync(source, config).code;
};

const swcGuardsOnly = (host, entry) => (source, settings) => {
  const config = swcConfig(require.resolve(entry), settings);
  config.jsc.experimental.disableBuiltinTransformsForInternalTesting = true;
  return loadSwc(host).transformSync(source, config).code;
};

/** Each twin as the bundler plugins run it: SWC renames no variable and lowers no decorator. */
const guardsOnly = {
  babel: twins.babel,
  swc: swcGuardsOnly("@swc/core", "ownkey/swc"),
  "swc-1.15": swcGuardsOnly("swc-1.15", "ownkey/swc-1.15"),
};

/** Each host without the plugin. */
const hostsAlone = {
  babel: (source, settings) =>
    require("@babel/core").transformSync(source, { ...babelConfig(settings), plugins: [] }).code,
  swc: swcAlone("@swc/core"),
  "swc-1.15": swcAlone("swc-1.15"),
};

/** Every guard calls a helper, and every helper has a name of this form. */
const hasGuards = (code) => /\b_ownkey\d*_/.test(code);

module.exports = { guardsOnly, hostsAlone, hasGuards };
