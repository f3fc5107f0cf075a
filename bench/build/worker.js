// One build in a process of its own: worker.js <host> <alone|twin> < paths.json
// The clock starts once the host is loaded, so loading the plugin counts against the plugin.
const { existsSync, readFileSync } = require("node:fs");
const { testbedRequire } = require("../../test/support/testbed");
const { swcConfig } = require("../../test/support/twins");

const PRESETS = ["env", "react", "typescript"];

function babel(presetNames) {
  // Not the tests' config, whose Flow and JSX parsers would slow the baseline down.
  const { transformSync } = require("@babel/core");
  const config = {
    sourceType: "unambiguous",
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    compact: false,
    presets: presetNames.map((name) => testbedRequire(`@babel/preset-${name}`)),
  };
  transformSync("", { ...config, filename: "empty.js" });
  let plugins;
  return (source, filename, withTwin) => {
    plugins ??= withTwin ? [require("ownkey/babel")] : [];
    return transformSync(source, { ...config, filename, plugins }).code;
  };
}

/** With `idle`, the baseline is the plugin told to take no file, which returns at once. */
function swc({ idle, options }) {
  const { transformSync } = testbedRequire("@swc/core");
  const wasm = require.resolve("ownkey/swc");
  transformSync("", { swcrc: false });
  return (source, filename, withTwin) => {
    const config = swcConfig(wasm, { filename, options: withTwin ? options : { include: [] } });
    if (!withTwin && !idle) delete config.jsc.experimental;
    return transformSync(source, config).code;
  };
}

const HOSTS = {
  babel: () => babel([]),
  "babel-presets": () => babel(PRESETS),
  swc: () => swc({}),
  "swc-idle": () => swc({ idle: true }),
  "swc-idle-import": () => swc({ idle: true, options: { helpers: "import" } }),
};

/** On Linux, maxRSS starts from the peak of the parent process. */
function peakKibibytes() {
  if (!existsSync("/proc/self/status")) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
}

function build(host, withTwin, paths) {
  const compile = HOSTS[host]();
  const sources = paths.map((path) => readFileSync(path, "utf8"));
  const [startTime, startUsage] = [performance.now(), process.cpuUsage()];
  const outputs = sources.map((source, index) => compile(source, paths[index], withTwin));
  const { user, system } = process.cpuUsage(startUsage);
  return {
    seconds: (performance.now() - startTime) / 1000,
    cpuSeconds: (user + system) / 1e6,
    megabytes: (peakKibibytes() * 1024) / 1e6,
    guarded: outputs.some((code) => /\b_ownkey\d*_/.test(code)),
  };
}

const [host, setup] = process.argv.slice(2);
console.log(JSON.stringify(build(host, setup === "twin", JSON.parse(readFileSync(0, "utf8")))));
