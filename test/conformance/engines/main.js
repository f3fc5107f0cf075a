// Prints how much of the fixtures each engine runs: node test/conformance/engines/main.js [engine...]
const { Argument, Command } = require("commander");
const { ENGINES } = require("./engines");
const { knownLimits } = require("./known-limits");
const { survey } = require("./survey");

async function print(names) {
  console.log("| Engine | Fixtures run | Checks passed | Excused | Known limits | Failed |");
  console.log("| --- | --- | --- | --- | --- | --- |");
  for (const name of names) {
    const { fixtures, ran, passed, excused, faults } = await survey(ENGINES[name]);
    const { unknown } = knownLimits(name, faults);
    const cells = [name, `${ran} of ${fixtures}`, passed, excused, faults.length - unknown.length];
    console.log(`| ${cells.join(" | ")} | ${unknown.length} |`);
    for (const fault of unknown) console.error(JSON.stringify(fault));
    if (unknown.length > 0) process.exitCode = 1;
  }
}

const names = Object.keys(ENGINES);
new Command("node test/conformance/engines/main.js")
  .addArgument(new Argument("[engines...]").choices(names).default(names, "all"))
  .action(print)
  .parseAsync();
