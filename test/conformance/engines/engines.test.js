const { parse } = require("node:path");
const { twins } = require("../../support/twins");
const { ENGINES } = require("./engines");
const { missingFeature } = require("./features");
const { judge } = require("./judge");
const { knownLimits } = require("./known-limits");
const { fixtures, survey } = require("./survey");

const named = (name) => fixtures.find((fixture) => fixture.name === name);

test.each(Object.keys(ENGINES))(
  "the checks hold on %s",
  async (name) => {
    const { faults, ran, passed, excused } = await survey(ENGINES[name]);
    const { unknown, mended } = knownLimits(name, faults);
    expect(unknown).toEqual([]);
    expect(mended).toEqual([]);
    // An engine that is set up wrongly would seem to lack everything.
    expect(ran / fixtures.length).toBeGreaterThan(0.7);
    expect(excused / passed).toBeLessThan(0.1);
  },
  900_000,
);

test.each([
  ["Node 22", "WasmGC", true],
  ["Node 24", "WasmGC", true],
  ["SpiderMonkey", "WasmGC", false],
  ["SpiderMonkey", "realms", true],
  ["Bun", "Proxy", true],
  ["Hermes", "Proxy", true],
  ["Node 24", "mutable-intrinsics", true],
  ["--frozen-intrinsics", "mutable-intrinsics", false],
  ["--disable-proto=throw", "proto-accessor", false],
])("finds that on %s, %s is %s", async (name, feature, has) => {
  const missing = await missingFeature(ENGINES[name], { kind: "script", needs: [feature] });
  expect(missing).toBe(has ? undefined : feature);
});

describe.each(["SpiderMonkey", "Duktape, ES5"])("%s does not excuse", (name) => {
  test.each([
    ["a missing guard", (source) => source],
    ["output that does not parse", (source) => `${source}\n)`],
  ])("%s", async (_, twin) => {
    const { faults } = await judge(ENGINES[name], named("reads/builtin-names"), twin);
    expect(faults.length).toBeGreaterThan(0);
  });
});

test.each([
  ["Bun", "a key is made non-enumerable"],
  ["SpiderMonkey", "a key is deleted and re-added"],
])("untransformed, %s fails where %s", async (name, title) => {
  const { faults } = await judge(ENGINES[name], named(title), (source) => source);
  expect(faults).toHaveLength(1);
});

test("objects that Node hands to this test's realm have their built-ins hidden", () => {
  const read = new Function("o", "k", twins.babel("return o[k];"));
  const foreign = parse("a.js");
  expect(foreign).not.toBeInstanceOf(Object);
  expect([read(foreign, "ext"), read(foreign, "toString")]).toEqual([".js", undefined]);
});
