// What must hold at the end of every route.
const assert = require("node:assert/strict");
const { isDeepStrictEqual } = require("node:util");
const fc = require("fast-check");
const { observe, observeCases } = require("../properties/observe");
const { overlapping } = require("../properties/programs");
const { sourceOf } = require("./table");
const { blurred, firstDifference, verdict } = require("./verdict");

/** The kinds of file, which differ in their strictness and in where their helpers are. */
const FILES = {
  "a CommonJS file": { filename: "a.cjs", sourceType: "script", options: { helpers: "import" } },
  "a script": { filename: "a.js", sourceType: "script", options: {} },
  "a module": { filename: "a.mjs", sourceType: "module", options: {} },
};

/** Compiles cases of the table as one file. Returns the wrong ones, and how many were right. */
function judgeCases({ guarded, alone }, cases, file) {
  const source = sourceOf(cases);
  const logsOf = (code) => observeCases(code, { kind: file.sourceType });
  const [expected, actual] = [source, guarded(source, file)].map(logsOf);
  let own;
  const verdicts = cases.map((_, index) =>
    verdict(expected[index], actual[index], () => (own ??= logsOf(alone(source, file)))[index]),
  );
  const wrong = cases.flatMap(({ title, body }, index) => {
    if (verdicts[index] !== "wrong") return [];
    const start = firstDifference(expected[index], actual[index]);
    const excerpt = (logs) => logs[index].slice(start, start + 3);
    return { title, body, expected: excerpt(expected), actual: excerpt(actual) };
  });
  return { wrong, right: verdicts.filter((each) => each === "right").length };
}

/** Some tools turn a class into sloppy code, which a rule can show and the original does not. */
const PROGRAMS = overlapping.filter(
  ({ hostile, kind }) => !hostile || ["strict", "module"].includes(kind),
);

/** A generated program behaves as its model, unless the tool alone gets it wrong. */
const keepsPrograms = ({ guarded, alone, knownLimit }, programs = PROGRAMS) =>
  fc.property(programs, fc.nat(4), (program, draw) => {
    // Inline helpers are most of what a tool has to compile, so most programs import theirs.
    const script = draw > 0 ? "a CommonJS file" : "a script";
    const file = FILES[program.kind === "module" ? "a module" : script];
    const settings = { ...file, options: { ...file.options, ...program.options } };
    const logOf = (code) => blurred(observe(code, program).log);
    const logAfter = (compile, source) => logOf(attempt(() => compile(source, settings)));

    fc.pre(!knownLimit?.test(program.source));
    const { log, interventions } = observe(program.modelSource, program);
    const [expected, actual] = [blurred(log), logAfter(guarded, program.source)];
    if (isDeepStrictEqual(actual, expected)) return;
    // Lowerings do not keep the moment of a throw, so there the same errors are enough.
    const [wanted, thrown] = [expected, actual].map((lines) =>
      lines.filter((line) => line.includes("TypeError")),
    );
    fc.pre(wanted.length === 0 || !isDeepStrictEqual(thrown, wanted));
    // Once a rule has stepped in, only the model's spelling takes the same path without ownkey.
    for (const source of [program.source, ...(interventions > 0 ? [program.modelSource] : [])]) {
      fc.pre(isDeepStrictEqual(logAfter(alone, source), logOf(source)));
    }
    assert.deepEqual(actual, expected);
  });

/** The code, or if the tool refuses it, code that logs why. */
function attempt(compile) {
  try {
    return compile();
  } catch (error) {
    return `log(${JSON.stringify(error.message ?? error)});`;
  }
}

module.exports = { FILES, judgeCases, keepsPrograms };
