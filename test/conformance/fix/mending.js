// Mends a program, and builds the guarded code that the result is held to.
const { default: generate } = require("@babel/generator");
const { VISITOR_KEYS } = require("@babel/types");
const { FileToMend } = require("../../../dist/cli/src/fix/file");
const { Rounds } = require("../../../dist/cli/src/fix/rounds");
const core = require("../../../dist/core/src");

const fileToMend = (text, filename, options = {}, ranAsModule = false) =>
  new FileToMend(core.sourceFrom(Buffer.from(text), filename), { filename, options, ranAsModule });

/** `isGuarded(position)` chooses the sites. The others run as they are written. */
function guardedAt(text, filename, options, isGuarded) {
  const [ast] = core.parseScripts(text, { filename });
  const revise = (site) => ({
    policy: isGuarded(site) ? { order: "standard" } : { loops: "off", lookups: "off" },
  });
  const input = { ast, source: text, filename, keys: VISITOR_KEYS, revise };
  const settings = core.withDefaults({ ...options, helpers: "inline" });
  const rewritten = core.loadBabelTwin().rewriteFile(input, settings);
  rewritten?.addInlineHelpers(ast.program);
  return generate(ast).code;
}

const nameOf = ({ line, column, construct }) => `${line}:${column} ${construct}`;

/** A pinned site keeps all that it has without ownkey, since `fix` must not touch it. */
const isPinned = ({ construct, policy }) =>
  construct === "loop" ? policy.loops !== "own" : ["minimal", "off"].includes(policy.lookups);

/**
 * A refusal excuses its own site and no other: the guarded code has every guard that was asked for,
 * but those.
 */
function comparisonOf(file, options, wanted, { after, verdicts }) {
  const refused = verdicts.filter(({ kind }) => kind !== "mended").map(({ site }) => site);
  const held = new Set(wanted.filter((site) => !isPinned(site)).map(nameOf));
  for (const site of refused) held.delete(nameOf(site));
  return {
    mended: after.text,
    guarded: guardedAt(file.source.text, file.filename, options, (site) => held.has(nameOf(site))),
    held: file.sites.filter((site) => held.has(nameOf(site))),
    counts: { mended: verdicts.length - refused.length, refused: refused.length },
  };
}

/** The ways to choose sites without a run. */
const CHOICES = {
  "every site": ({ status }) => status === "guarded",
  "--all-loops": ({ construct }) => construct === "loop",
};

function mendChosen(text, filename, options, choice) {
  const file = fileToMend(text, filename, options);
  const wanted = file.sites.filter(CHOICES[choice]);
  return comparisonOf(file, options, wanted, file.plan(new Set(wanted)));
}

/** As `fix -- <command>` does. `findingsOf(code)` runs code that is in report mode. */
async function mendByRuns(text, filename, findingsOf) {
  const file = fileToMend(text, filename, {}, true);
  function run([change]) {
    const request = { filename, options: { mode: "report" }, compiler: "babel" };
    const findings = findingsOf(core.compile(change?.after.text ?? text, request).code);
    return { passed: true, findings };
  }
  const rounds = new Rounds(() => file, run);
  const [mending = file.plan(new Set())] = await rounds.mend(run([]));
  expect(rounds.problems).toEqual([]);
  return comparisonOf(file, {}, file.sites, mending);
}

/** Adds up the sites of many programs, so that a `fix` that refuses or does nothing fails. */
class Tally {
  mended = 0;
  refused = 0;

  add({ counts }) {
    this.mended += counts.mended;
    this.refused += counts.refused;
  }

  expect({ leastMended, mostRefused }) {
    expect(this.mended).toBeGreaterThanOrEqual(leastMended);
    expect(this.refused / (this.mended + this.refused)).toBeLessThanOrEqual(mostRefused);
  }
}

module.exports = { CHOICES, fileToMend, guardedAt, mendByRuns, mendChosen, Tally };
