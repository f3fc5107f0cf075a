// The benchmark. docs/performance.md gives the method, and --help the flags.
const { parseFlags } = require("./flags");
const { measure } = require("./measure");
const { drawChart } = require("./report/chart");
const { readPage, writePage } = require("./report/page");
const { describeResults, describeTargets } = require("./report/sections");

async function main() {
  const flags = parseFlags(process.argv);
  // A page without its markers should fail now, and not after the measuring.
  if (flags.write) readPage();
  const results = await measure(flags, (step) => console.error(`${step}...`));
  const markdown = await describeResults(results, flags);
  console.log(`\n${markdown}\n${await describeTargets(results)}`);
  if (flags.write) writePage(markdown, drawChart(results.runtime));
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
