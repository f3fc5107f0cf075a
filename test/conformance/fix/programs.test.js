// On the programs that the twins are tested with, mended source behaves as guarded code does.
const fc = require("fast-check");
const { observe } = require("../properties/observe");
const { hostile } = require("../properties/programs");
const { settings } = require("../properties/settings");
const { CHOICES, mendChosen, Tally } = require("./mending");
const { monitored } = require("./monitor");

/** A key that is an object is turned into a string more often. */
const logOf = (code, program) =>
  observe(code, program).log.filter((line) => !line.startsWith("string:coerce "));

/** The monitor's other findings leave a program out. */
function meetsListedDifference(program, filename, held) {
  const code = monitored(program.source, filename, program.options, held).replace(
    "tools.met = difference",
    "world.log(difference)",
  );
  return observe(code, program).log.some((line) =>
    /^string:(in on a|a key that a loop|a write to)/.test(line),
  );
}

test.each(Object.keys(CHOICES))("%s", (choice) => {
  const tally = new Tally();
  let listed = 0;
  fc.assert(
    fc.property(hostile, (program) => {
      const filename = program.kind === "module" ? "/a.mjs" : "/a.js";
      const comparison = mendChosen(program.source, filename, program.options, choice);
      const { mended, guarded, held } = comparison;
      const [actual, expected] = [mended, guarded].map((code) => logOf(code, program));
      const isSame = actual.join("\n") === expected.join("\n");
      if (!isSame && meetsListedDifference(program, filename, held)) return void listed++;
      tally.add(comparison);
      expect([mended, actual]).toEqual([mended, expected]);
    }),
    settings,
  );
  // These programs are full of patterns and long optional chains, which have no mend.
  tally.expect({ leastMended: settings.numRuns / 4, mostRefused: 0.5 });
  expect(listed / settings.numRuns).toBeLessThan(0.1);
});
