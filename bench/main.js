// The benchmark. README.md here gives the method, and --help the flags.
const { parseFlags } = require("./flags");
const { measure } = require("./measure");
const { checkPage, writePage } = require("./report/page");
const { describeResults, describeTargets } = require("./report/sections");

async function main() {
  const flags = parseFlags(process.argv);
  if (flags.write) checkPage(flags);
  const results = await measure(flags, (step) => console.error(`${step}...`));
  const markdown = await describeResults(results, flags);
  console.log(`\n${markdown}\n${await describeTargets(results)}`);
  if (flags.write) await writePage(results, flags);
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
