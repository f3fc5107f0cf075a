// Mends a program at the sites where report mode sees built-in keys, until it sees no more.
const { planMends } = require("../../../dist/cli/src/fix/mend");
const { couldBePlainer } = require("../../../dist/cli/src/fix/rounds");
const { wishesIn } = require("../../../dist/cli/src/fix/outcome");
const { compile, sitesOf, sourceFrom } = require("../../../dist/core/src");

const compiled = (text, filename, options) =>
  compile(text, { filename, options, compiler: "babel" }).code;

/**
 * `findingsOf(code)` runs code that is in report mode. With `byCommand` it mends as `fix -- <command>`
 * does, and else as `fix` does with a report. Returns the text, and the sites that are left.
 */
function mend(original, filename, findingsOf, byCommand, inheritsNothing = false) {
  let text = original;
  for (let round = 0; round < 30; round++) {
    const options = { mode: "report", ...(byCommand && { lookups: "own" }) };
    const findings = findingsOf(compiled(text, filename, options));
    const sites = sitesOf(text, { filename, options: {} });
    const siteOf = (finding) =>
      sites.find((site) =>
        ["line", "column", "construct"].every((name) => site[name] === finding[name]),
      );
    const subject = {
      filename,
      sites,
      source: sourceFrom(Buffer.from(text), filename),
      isPinned: (site) => site.overridden,
    };
    const request = {
      wishes: wishesIn(findings, siteOf),
      inheritsNothing,
      isGradual: byCommand,
    };
    const { result, left } = planMends(subject, request);
    const relies = findings.some(
      ({ supplier, construct, key }) =>
        supplier !== "builtin" && (construct === "loop" || key === "constructor"),
    );
    if (!result && byCommand && !inheritsNothing && couldBePlainer(original, text, findings)) {
      return mend(original, filename, findingsOf, byCommand, true);
    }
    if (!result) return { text, left, relies: relies || sites.some((site) => site.overridden) };
    text = result.text;
  }
  throw new Error(`Mending does not end:\n${text}`);
}

module.exports = { compiled, mend };
