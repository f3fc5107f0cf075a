// Large and deep sources are accepted and still guarded, or refused clearly. main.js does the timing.
const { twins } = require("../../support/twins");
const { hasGuards } = require("../hosts");
const { attempt } = require("./attempt");
const { DEEP, WIDE } = require("./shapes");

const REFUSAL = /ownkey: .*input\.js:\d+:\d+: /;
const TOO_NESTED = "more than 100 guarded lookups are nested";

function expectGuarded(twin, shape, size) {
  expect(attempt({ twin, shape, size, runs: true })).toMatchObject({ isGuarded: true });
}

function expectRefusal(twin, shape, size, cause) {
  const { error } = attempt({ twin, shape, size });
  expect(error).toMatch(REFUSAL);
  expect(error).toContain(cause);
}

test.each(Object.keys(DEEP))("%s is seen to be unguarded without the plugin", (shape) => {
  const result = attempt({ twin: "swc", shape, size: 3, alone: true, runs: true });
  expect(result).toMatchObject({ isGuarded: false });
});

describe.each(["babel", "swc"])("%s", (twin) => {
  test("accepts 10,000 sites in one function", () => {
    expectGuarded(twin, "sites in one function", 10_000);
  });

  test.each(Object.keys(WIDE))("accepts the usual size: %s", (shape) => {
    expectGuarded(twin, shape, WIDE[shape].usual);
  });

  test.each(Object.keys(DEEP))("accepts 98 levels of %s", (shape) => {
    expectGuarded(twin, shape, 98);
  });

  test.each(["a[b][c]", "a[b] + a[c]", "else if"])("accepts 900 links of %s", (shape) => {
    expectGuarded(twin, shape, 900);
  });

  test.each(["a?.[b]?.[c]", "a[b]()[c]()", "a[b[c]]"])("refuses 150 levels of %s", (shape) => {
    expectRefusal(twin, shape, 150, TOO_NESTED);
  });

  test("draws the line at 100 nested guards, and a comment lifts it", () => {
    const chain = (links) => `o${"?.[k]".repeat(links)};`;
    expect(hasGuards(twins[twin](chain(100)))).toBe(true);
    expect(() => twins[twin](chain(101))).toThrow(TOO_NESTED);
    expect(hasGuards(twins[twin](`// ownkey: off\n${chain(101)}`))).toBe(false);
  });
});

describe.each(["swc", "swc-1.15"])("%s refuses what a plugin cannot be handed", (twin) => {
  test.each(["a[b][c]", "a[b] + a[c]", "else if"])("2,600 links of %s", (shape) => {
    expectRefusal(twin, shape, 2600, "nested more than 2000");
  });

  test.each(["nested loops", "nested patterns"])("300 %s", (shape) => {
    expectRefusal(twin, shape, 300, "more than 256 nested");
  });
});
