// Runs test262's test/language through the twins: npm run test262 -- <checkout>
const { writeFileSync } = require("node:fs");
const { availableParallelism } = require("node:os");
const { resolve } = require("node:path");
const { Command, InvalidArgumentError, Option } = require("commander");
const { twins } = require("../../support/twins");
const { applyIntended } = require("./intended");
const { OUTCOMES } = require("./outcomes");
const { judgeAll } = require("./pool");
const { listTests } = require("./suite");

async function run(folder, { twin: names, only, jobs, json }) {
  const checkout = resolve(folder);
  const paths = listTests(checkout).filter((path) => only.some((part) => path.includes(part)));
  if (paths.length === 0) throw new Error(`No test's path contains ${only.join(" or ")}.`);

  const byTwin = {};
  for (const twin of names) {
    const onProgress = (done) => done % 2000 === 0 && console.error(`${done} of ${paths.length}`);
    byTwin[twin] = applyIntended(await judgeAll({ checkout, twin, paths, jobs, onProgress }));
    print(twin, byTwin[twin]);
  }
  if (json) writeFileSync(json, JSON.stringify({ version: 1, twins: byTwin }, null, 1));
  const results = Object.values(byTwin).flat();
  if (results.some(({ outcome }) => outcome === "fault")) process.exitCode = 1;
}

function print(twin, results) {
  console.log(`${twin}: ${results.length} tests`);
  for (const [name, title] of Object.entries(OUTCOMES)) {
    const count = results.filter(({ outcome }) => outcome === name).length;
    console.log(`${String(count).padStart(7)}  ${title}`);
  }
  for (const { path, outcome, detail } of results) {
    if (outcome === "fault") console.log(`FAULT ${path}: ${JSON.stringify(detail)}`);
  }
}

function positiveInteger(text) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, 1 or more.");
}

new Command("npm run test262 --")
  .argument("<checkout>", "a checkout of github.com/tc39/test262, kept outside this repository")
  .addOption(
    new Option("--twin <names...>", "the twins to run")
      .choices(Object.keys(twins))
      .default(["babel", "swc"]),
  )
  .option("--only <parts...>", "only tests whose path contains one of these", [""])
  .option("--jobs <count>", "how many workers", positiveInteger, availableParallelism())
  .option("--json <file>", "also write the outcome of every test")
  .action(run)
  .parseAsync()
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 2;
  });
