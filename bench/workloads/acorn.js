// Parses a module of Svelte's compiler, with locations, as a linter or bundler does.
const { testbedText } = require("./data");

function prepare({ parse }) {
  const source = testbedText("svelte/src/compiler/phases/1-parse/state/element.js");
  const options = { ecmaVersion: "latest", sourceType: "module", locations: true };
  return () => parse(source, options);
}

module.exports = { prepare, warmUpRuns: 100, runsPerTurn: 2 };
