// Runs a fixture's checks on an engine, and tells what the engine lacks from what the plugin broke.
const { compile } = require("../../../fixtures/harness/compile");
const { toPlainJavaScript } = require("../../../fixtures/harness/plain");
const { buildProgram, failures, readChecks } = require("../../../fixtures/harness/program");
const { twins } = require("../../support/twins");
const { ENGINES, runOn } = require("./engines");
const { missingFeature } = require("./features");

const untransformed = (source) => source;
const programs = new WeakMap();

function programOf(fixture, twin) {
  if (!programs.has(fixture)) programs.set(fixture, new Map());
  const known = programs.get(fixture);
  const options = { ...fixture.options, helpers: "inline" };
  const build = async (file) =>
    toPlainJavaScript(await compile(twin, file, options), file.filename);
  if (!known.has(twin)) known.set(twin, buildProgram(fixture, build));
  return known.get(twin);
}

/** Resolves to { checks }, or to { stopped } with the output of a program that did not finish. */
async function run(engine, fixture, twin) {
  const printed = await runOn(engine, await programOf(fixture, twin), fixture);
  try {
    return { checks: readChecks(printed) };
  } catch {
    return { stopped: printed };
  }
}

/**
 * Resolves to { lacks } if the engine cannot run the fixture even untransformed, or else to
 * { passed, excused, faults }. A failed check is excused only if, untransformed, the engine
 * already answers it otherwise than Node 24 does. A `binding` fixture has no such excuse.
 * The fixtures hold both twins to the same output, so one twin serves.
 */
async function judge(engine, fixture, twin = twins.babel) {
  const lacks = await missingFeature(engine, fixture);
  if (lacks) return { lacks };
  const { checks, stopped } = await run(engine, fixture, twin);
  let faults = checks ? failures(checks) : [{ stopped }];
  const passed = checks ? checks.length - faults.length : 0;
  if (faults.length === 0 || fixture.binding) return { passed, excused: 0, faults };

  const here = (await run(engine, fixture, untransformed)).checks;
  if (!here) return { lacks: "syntax or a built-in" };
  if (!checks) return { passed, excused: 0, faults };
  const there = (await run(ENGINES["Node 24"], fixture, untransformed)).checks;
  faults = faults.filter(({ number }) => here[number - 1].actual === there[number - 1].actual);
  return { passed, excused: checks.length - passed - faults.length, faults };
}

module.exports = { judge };
