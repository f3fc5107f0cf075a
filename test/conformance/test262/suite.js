// Reads a test262 checkout, as its INTERPRETING.md describes.
const { existsSync, readFileSync, readdirSync } = require("node:fs");
const { join, sep } = require("node:path");
const { testbedRequire } = require("../../support/testbed");

const LANGUAGE = "test/language";

/** The paths of the tests, relative to test/language. */
function listTests(checkout) {
  for (const folder of [LANGUAGE, "harness"]) {
    if (!existsSync(join(checkout, folder))) {
      throw new Error(`${checkout} is not a checkout of test262: it has no ${folder}.`);
    }
  }
  return readdirSync(join(checkout, LANGUAGE), { recursive: true })
    .filter((path) => path.endsWith(".js") && !path.includes("_FIXTURE"))
    .map((path) => path.replaceAll(sep, "/"))
    .sort();
}

function readTest(checkout, path) {
  const filename = join(checkout, LANGUAGE, path);
  const source = readFileSync(filename, "utf8");
  const header = /\/\*---([^]*?)---\*\//.exec(source)?.[1];
  if (header === undefined) throw new Error(`${filename} has no /*--- ---*/ header.`);
  const { flags = [], includes = [], negative } = testbedRequire("js-yaml").load(header);
  const isAsync = flags.includes("async");
  const harness = ["assert.js", "sta.js", ...(isAsync ? ["doneprintHandle.js"] : []), ...includes];
  return {
    filename,
    negative,
    isAsync,
    sourceType: flags.includes("module") ? "module" : "script",
    harness: flags.includes("raw") ? [] : harness.map((name) => join(checkout, "harness", name)),
    forms: formsOf(source, flags),
  };
}

/** A script runs as it is and in strict mode, unless a flag says otherwise. */
function formsOf(source, flags) {
  const strict = `"use strict";\n${source}`;
  if (flags.includes("onlyStrict")) return [strict];
  const isSingle = ["noStrict", "raw", "module"].some((flag) => flags.includes(flag));
  return isSingle ? [source] : [source, strict];
}

module.exports = { listTests, readTest };
