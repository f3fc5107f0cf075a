// Checks that an engine or a tool cannot keep, each with its reason.
// They still run, and must still fail: an entry that has stopped being true is an error.
const { ENGINES } = require("./engines");

const LOWERED = ["Hermes, ES5", "Duktape, ES5"];
const V8 = Object.keys(ENGINES).filter((name) => !/^(Bun|SpiderMonkey|Hermes|Duktape)/.test(name));

const LIMITS = [
  {
    reason: "V8 asks a Proxy at each turn whether the key is enumerable",
    checks: {
      "a key is made non-enumerable behind a Proxy #1": V8,
      "a Proxy has a key that only becomes enumerable later #1": V8,
    },
  },
  {
    reason: "Duktape coerces an object key again after a Proxy's trap",
    checks: Object.fromEntries(
      [
        "each operator coerces its key once #1",
        "reads/evaluation-order #1",
        "reads/key-coercion #1",
        "report/no-side-effects #1",
        "writes/evaluation-order #1",
      ].map((check) => [check, ["Duktape, ES5"]]),
    ),
  },
  {
    reason:
      "frozen intrinsics put setters on Object.prototype, so report mode finds each such write",
    checks: { "report/lookups #10": ["--frozen-intrinsics"] },
  },
  {
    reason: "preset-env moves a pattern in a rest parameter into the function's body",
    checks: { "patterns/parameters #8": LOWERED, "patterns/parameter-order #2": ["Hermes, ES5"] },
  },
  {
    reason: "minifiers do not keep the names of functions",
    checks: {
      "report/lookups #9": ["esbuild"],
      "report/loops #4": ["esbuild"],
      "report/own-lookups #1": ["esbuild"],
    },
  },
];

/** The faults that no entry explains, and the entries that no fault bears out. */
function knownLimits(engine, faults) {
  const listed = LIMITS.flatMap(({ checks }) =>
    Object.keys(checks).filter((check) => checks[check].includes(engine)),
  );
  const idOf = ({ fixture, number }) => `${fixture} #${number}`;
  return {
    unknown: faults.filter((fault) => !listed.includes(idOf(fault))),
    mended: listed.filter((check) => !faults.some((fault) => idOf(fault) === check)),
  };
}

module.exports = { knownLimits };
