// The code whose speed and size are measured, and how each becomes one file.
const { readFileSync } = require("node:fs");
const { builtinModules } = require("node:module");
const { join } = require("node:path");
const esbuild = require("esbuild");
const { testbedPath } = require("../test/support/testbed");

// Each library keeps its own module format. Converting it would add esbuild's interop code,
// whose loops and lookups would then be measured as the library's.
const LIBRARIES = [
  { name: "lodash", format: "cjs", entry: testbedPath("lodash/lodash.js") },
  { name: "ramda", format: "esm", entry: testbedPath("ramda/es/index.js") },
  { name: "vue", format: "esm", entry: testbedPath("vue/dist/vue.runtime.esm-bundler.js") },
  { name: "handlebars", format: "cjs", entry: testbedPath("handlebars/dist/cjs/handlebars.js") },
  { name: "js-yaml", format: "esm", entry: testbedPath("js-yaml/dist/js-yaml.mjs") },
  { name: "acorn", format: "esm", entry: testbedPath("acorn/dist/acorn.mjs") },
  { name: "marked", format: "esm", entry: testbedPath("marked/lib/marked.esm.js") },
  { name: "pako", format: "esm", entry: testbedPath("pako/dist/pako.mjs") },
  { name: "typescript", format: "cjs", entry: testbedPath("typescript/lib/typescript.js") },
  {
    name: "vue-props",
    format: "esm",
    entry: testbedPath("vue/dist/vue.runtime.esm-bundler.js"),
    micro: true,
  },
  {
    name: "vue-minified",
    format: "cjs",
    entry: testbedPath("vue/dist/vue.global.prod.js"),
    global: "Vue",
    micro: true,
  },
  { name: "loop", format: "cjs", entry: join(__dirname, "workloads/loop-subject.js"), micro: true },
];

/** The esbuild options of a production bundle. */
const PRODUCTION = {
  bundle: true,
  write: false,
  // Under "node", Vue's packages resolve to their CommonJS builds.
  platform: "neutral",
  conditions: ["module"],
  mainFields: ["module", "main"],
  external: [...builtinModules, "source-map-support"],
  legalComments: "none",
  logLevel: "error",
  define: {
    "process.env.NODE_ENV": '"production"',
    __VUE_OPTIONS_API__: "true",
    __VUE_PROD_DEVTOOLS__: "false",
    __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: "false",
  },
};

/** The library and its dependencies as the text of one file. A script that defines a `global` is one. */
function bundle({ entry, format, global }) {
  if (global) return `${readFileSync(entry, "utf8")}\nmodule.exports = ${global};\n`;
  return esbuild.buildSync({ ...PRODUCTION, entryPoints: [entry], format }).outputFiles[0].text;
}

module.exports = { LIBRARIES, PRODUCTION, bundle };
