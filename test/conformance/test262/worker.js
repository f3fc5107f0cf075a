// Judges the tests that pool.js sends, one at a time.
const { twins } = require("../../support/twins");
const { hostsAlone } = require("../hosts");
const { execute } = require("./execute");
const { judge } = require("./judge");
const { readTest } = require("./suite");

// Tests leave promises rejected on purpose.
process.on("unhandledRejection", () => {});

process.on("message", async ({ checkout, path, twin, without }) => {
  try {
    const test = readTest(checkout, path);
    const host = without === "host" ? (source) => source : hostsAlone[twin];
    if (!without) return process.send(await judge(test, twins[twin], host));
    // Asked after a death, to learn whose it was. Only living through this matters.
    for (const form of test.forms) {
      await execute(test, form, (text, filename, sourceType) =>
        host(text, { filename, sourceType }),
      );
    }
    process.send({});
  } catch (error) {
    process.send({ outcome: "fault", detail: `the runner failed: ${error.message}` });
  }
});
