// What must hold for every program. `twin` and `host` are (source, settings) => code.
const assert = require("node:assert/strict");
const fc = require("fast-check");
const { reprint } = require("../../../fixtures/harness/reprint");
const { hostsAlone } = require("../hosts");
const { observe } = require("./observe");
const { counting, harmless, hostile, overlapping, watchful } = require("./programs");

const anyProgram = fc.oneof(hostile, counting, overlapping);
const anyMode = fc.constantFrom("enforce", "report");

function compile(twin, { source, options, kind, isOutput }, extra) {
  const [filename, sourceType] = kind === "module" ? ["a.mjs", "module"] : ["a.js", "script"];
  const settings = { filename, sourceType, options: { ...options, ...extra } };
  try {
    return twin(source, settings);
  } catch (error) {
    // SWC's parser refuses some valid programs, such as a label used again in a static block.
    fc.pre(isOutput || accepts(hostsAlone.swc, source, settings));
    throw error;
  }
}

function accepts(host, source, settings) {
  try {
    host(source, settings);
    return true;
  } catch {
    return false;
  }
}

/** A program that the host alone miscompiles, in either spelling, says nothing about the plugin. */
function assertLog(program, code, expected, host) {
  const { log } = observe(code, program);
  if (log.join("\n") === expected.join("\n")) return;
  const run = (text) => observe(text, program).log.join("\n");
  for (const source of [program.source, program.modelSource]) {
    fc.pre(run(compile(host, { ...program, source })) === run(source));
  }
  assert.deepEqual(log, expected);
}

const followsModel = (programs) => (twin, host) =>
  fc.property(programs, (program) => {
    assertLog(program, compile(twin, program), observe(program.modelSource, program).log, host);
  });

const properties = {
  "with no hidden key, behaves as the original": (twin, host) =>
    fc.property(harmless, (program) => {
      fc.pre(observe(program.modelSource, program).interventions === 0);
      assertLog(program, compile(twin, program), observe(program.source, program).log, host);
    }),

  "with hidden keys, behaves as the model": followsModel(watchful),

  "with sites that overlap, behaves as the model": followsModel(overlapping),

  "guards every counter that can stop being a number": followsModel(counting),

  "in report mode, behaves as the original": (twin, host) =>
    fc.property(hostile, (program) => {
      const code = compile(twin, program, { mode: "report" });
      assertLog(program, code, observe(program.source, program).log, host);
    }),

  "changes nothing the second time": (twin, host) =>
    fc.property(anyProgram, anyMode, (program, mode) => {
      const output = { ...program, source: compile(twin, program, { mode }), isOutput: true };
      assert.equal(reprint(compile(twin, output, { mode })), reprint(compile(host, output)));
    }),
};

const agrees = (twin, other) =>
  fc.property(anyProgram, anyMode, (program, mode) => {
    const outputOf = (each) => reprint(compile(each, program, { mode }));
    assert.equal(outputOf(twin), outputOf(other));
  });

/** The model is itself held to the engine, wherever no rule steps in. */
const modelIsFaithful = () =>
  fc.property(fc.oneof(harmless, overlapping), (program) => {
    const { log, interventions } = observe(program.modelSource, program);
    fc.pre(interventions === 0);
    assert.deepEqual(log, observe(program.source, program).log);
  });

module.exports = { properties, agrees, modelIsFaithful };
