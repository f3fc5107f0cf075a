// The size of code as it is served: bundled, minified by esbuild and gzipped.
const { gzipSync } = require("node:zlib");
const esbuild = require("esbuild");
const { root } = require("../../test/support/testbed");
const { PRODUCTION } = require("../libraries");

/** The bytes of the bundle that starts from the module text `entry`. */
async function gzippedBytes(entry, plugins = []) {
  const { outputFiles } = await esbuild.build({
    ...PRODUCTION,
    stdin: { contents: entry, resolveDir: root },
    format: "esm",
    minify: true,
    plugins,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

module.exports = { gzippedBytes };
