// Transforms and loads the published files of the testbed.
const { readFileSync } = require("node:fs");
const vm = require("node:vm");
const { testbedPath } = require("../support/testbed");

/** Stands in for a twin, to show what happens without the plugin. */
const untransformed = (source) => source;

const transformFile = (twin, file, options) =>
  twin(readFileSync(testbedPath(file), "utf8"), { filename: testbedPath(file), options });

/** Runs `code` as a script in a fresh realm, and returns a function that evaluates more there. */
function realmWith(code) {
  const context = vm.createContext({ console: { info() {}, warn: console.warn } });
  const evaluate = (source) => vm.runInContext(source, context);
  evaluate("var module = { exports: {} }, exports = module.exports, global = this;");
  evaluate(code);
  return evaluate;
}

module.exports = { untransformed, transformFile, realmWith };
