// On every fixture, each check gives the same on mended source as on guarded code.
const { loadFixtures } = require("../../../fixtures/harness/load");
const { toPlainJavaScript } = require("../../../fixtures/harness/plain");
const { buildProgram } = require("../../../fixtures/harness/program");
const { runProgram } = require("../../../fixtures/harness/run");
const { CHOICES, mendChosen, Tally } = require("./mending");
const { monitored } = require("./monitor");

/** Report mode guards nothing, and `fix` opens no file that the options leave out. */
const fixtures = loadFixtures().filter(
  ({ exec, options }) => exec && options.mode !== "report" && !options.include && !options.exclude,
);

async function resultsOf(fixture, code) {
  const plain = (file) =>
    toPlainJavaScript(file === fixture.input ? code : file.source, file.filename);
  return runProgram(await buildProgram(fixture, plain), fixture.needs).map(({ actual }) => actual);
}

/** Each check then gives the listed difference that it met, or that the input met as it loaded. */
const ASK_MONITOR = `
  const $atLoad = $monitor.met, $declare = same, $answer = () => $monitor.met ?? $atLoad;
  same = changed = (run) => $declare(() => {
    $monitor.met = undefined;
    try {
      const result = run();
      if (result instanceof world.Promise) return result.then($answer, $answer);
    } catch {}
    return $answer();
  });`;

async function differencesMet(fixture, held) {
  const { input, options, exec } = fixture;
  const code = monitored(input.source, input.filename, options, held);
  return resultsOf({ ...fixture, exec: `${ASK_MONITOR}\n{${exec}\n}` }, code);
}

describe.each(Object.keys(CHOICES))("%s", (choice) => {
  const tally = new Tally();
  const checks = { compared: 0, listed: 0 };

  test.each(fixtures)("$name", async (fixture) => {
    const { source, filename } = fixture.input;
    const comparison = mendChosen(source, filename, fixture.options, choice);
    tally.add(comparison);
    if (comparison.counts.mended === 0) return expect(comparison.mended).toBe(source);

    const expected = await resultsOf(fixture, comparison.guarded);
    // If it stops as it loads, that is the result of each check.
    const actual = await resultsOf(fixture, comparison.mended).catch((error) =>
      expected.map(() => error.message),
    );
    const differing = [...expected.keys()].filter((index) => actual[index] !== expected[index]);
    const met = differing.length > 0 ? await differencesMet(fixture, comparison.held) : [];
    const unlisted = differing.filter((index) => met[index] === "undefined");
    checks.compared += expected.length;
    checks.listed += differing.length;
    expect(unlisted.map((i) => `check ${i + 1}: ${actual[i]}, not ${expected[i]}`)).toEqual([]);
  });

  test("most sites are mended, and few checks meet a listed difference", () => {
    tally.expect({ leastMended: 50, mostRefused: 0.35 });
    expect(checks.listed / checks.compared).toBeLessThan(0.15);
  });
});
