// The size of a production bundle that webpack makes through babel-loader, gzipped.
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { promisify } = require("node:util");
const { gzipSync } = require("node:zlib");
const { root, testbedRequire } = require("../../test/support/testbed");
const { PRODUCTION } = require("../libraries");

/** The bytes of the bundle that starts from the module text `entry`, with these Babel plugins. */
async function webpackBytes(entry, plugins) {
  const webpack = testbedRequire("webpack");
  const path = mkdtempSync(join(tmpdir(), "ownkey-bench-"));
  const options = { plugins, cwd: root, configFile: false, babelrc: false, compact: false };
  try {
    writeFileSync(join(path, "entry.mjs"), entry);
    const stats = await promisify(webpack)({
      mode: "production",
      entry: join(path, "entry.mjs"),
      output: { path, library: "libraries" },
      externals: PRODUCTION.external,
      plugins: [new webpack.DefinePlugin(PRODUCTION.define)],
      module: {
        rules: [{ test: /\.[cm]?js$/, loader: testbedRequire.resolve("babel-loader"), options }],
      },
    });
    if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
    return gzipSync(readFileSync(join(path, "main.js")), { level: 9 }).length;
  } finally {
    rmSync(path, { recursive: true });
  }
}

module.exports = { webpackBytes };
