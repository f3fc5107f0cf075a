// The command line.
const { Command, InvalidArgumentError, Option } = require("commander");
const { LIBRARIES } = require("./libraries");
const { ENGINE_NAMES } = require("./runtime/engines");

/** An option that takes some of `choices`, separated by commas, and all of them by default. */
function listOption(flag, description, choices) {
  const parse = (text) => {
    const names = [...new Set(text.split(","))];
    if (names.every((name) => choices.includes(name))) return names;
    throw new InvalidArgumentError(`Choose from ${choices.join(", ")}.`);
  };
  return new Option(`${flag} <names>`, description)
    .default(choices, choices.join(","))
    .argParser(parse);
}

function count(text) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number above zero.");
}

function parseFlags(argv) {
  const libraryNames = LIBRARIES.map(({ name }) => name);
  const write = new Option("--write", "rewrite the figures and the chart in docs/");
  return new Command("npm run bench --")
    .description("Measures what ownkey costs in run time, build time, memory and size.")
    .addOption(
      listOption("--only", "parts to run", [
        "runtime",
        "build",
        "size",
        "startup",
        "audit",
        "verify",
      ]),
    )
    .addOption(listOption("--library", "libraries to run and to size", libraryNames))
    .addOption(listOption("--engine", "engines to run them on", ENGINE_NAMES))
    .addOption(listOption("--variant", "variants to run", ["ownkey", "by-hand", "control"]))
    .addOption(listOption("--corpus", "inputs to build", ["large", "huge", "small"]))
    .addOption(listOption("--twin", "twins to time; the first builds variants", ["babel", "swc"]))
    .option("--rounds <count>", "sets of fresh processes per figure", count, 5)
    .option("--time <ms>", "CPU time to measure per variant and round", count, 150)
    .option("--keep <folder>", "keep the built variants there")
    .option("--compare <folder>", "also run the ownkey variants that an earlier run kept there")
    .addOption(write.conflicts(["library", "engine", "variant", "corpus", "twin", "compare"]))
    .parse(argv)
    .opts();
}

module.exports = { parseFlags };
