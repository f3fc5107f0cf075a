// The inputs whose build is timed. All are real files from the testbed.
const { readdirSync, statSync } = require("node:fs");
const { testbedPath } = require("../../test/support/testbed");

const LARGE = ["lodash/lodash.js", "vue/dist/vue.global.js", "acorn/dist/acorn.js"];
const SMALL_FOLDERS = ["lodash", "ramda/es", "svelte/src", "webpack/lib"];
const SMALL_PER_FOLDER = 250;
const SMALL_BYTES = 10_000;

const CORPORA = {
  large: { title: "3 large files", paths: () => LARGE.map((path) => testbedPath(path)) },
  huge: { title: "typescript.js", paths: () => [testbedPath("typescript/lib/typescript.js")] },
  small: { title: "1,000 small files", paths: () => SMALL_FOLDERS.flatMap(smallFiles) },
};

/** Files spread evenly over the folder, in the order of their names. */
function smallFiles(folder) {
  const paths = readdirSync(testbedPath(folder), { recursive: true })
    .filter((name) => name.endsWith(".js"))
    .sort()
    .map((name) => testbedPath(folder, name))
    .filter((path) => statSync(path).size <= SMALL_BYTES);
  const step = paths.length / SMALL_PER_FOLDER;
  if (step < 1) throw new Error(`${folder} has fewer than ${SMALL_PER_FOLDER} small files.`);
  return Array.from({ length: SMALL_PER_FOLDER }, (_, index) => paths[Math.floor(index * step)]);
}

module.exports = { CORPORA };
