// The benchmark. docs/performance.md gives the method, and --help the flags.
const { parseFlags } = require("./flags");
const { measure } = require("./measure");
const { drawChart } = require("./report/chart");
const { blocksOf, writeBlock } = require("./report/page");
const { describeResults, describeTargets } = require("./report/sections");

async function main() {
  const flags = parseFlags(process.argv);
  // A page without its markers should fail now, and not after the measuring.
  const blocks = flags.write ? blocksOf(flags.only) : [];
  const results = await measure(flags, (step) => console.error(`${step}...`));
  const markdown = await describeResults(results, flags);
  console.log(`\n${markdown}\n${await describeTargets(results)}`);
  const { startup, ...figures } = results;
  if (blocks.includes("figures"))
    writeBlock("figures", await describeResults(figures, flags), drawChart(results.runtime));
  if (blocks.includes("startup")) writeBlock("startup", await describeResults({ startup }, flags));
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
