// Bugs in published libraries that the plugin removes.
const { twins } = require("../support/twins");
const { realmWith, transformFile, untransformed } = require("./support");

function parseToString(twin) {
  const evaluate = realmWith(transformFile(twin, "minimist/index.js"));
  return evaluate(`JSON.stringify(module.exports(["--toString", "x"]))`);
}

function groupProto(twin) {
  const evaluate = realmWith(transformFile(twin, "lodash-4.14/lodash.js"));
  return evaluate(`JSON.stringify(module.exports.groupBy(["__proto__"]))`);
}

function normalizeClass(twin) {
  const evaluate = realmWith(transformFile(twin, "@vue/shared/dist/shared.cjs.js"));
  return evaluate(`Object.prototype.enemy = true; exports.normalizeClass({ friend: true })`);
}

describe("without the plugin", () => {
  test("minimist 1.2.8 crashes on --toString x", () => {
    expect(() => parseToString(untransformed)).toThrow("is not a function");
  });

  test("lodash 4.14.0 loses the group named __proto__", () => {
    expect(groupProto(untransformed)).toBe("{}");
  });

  test("Vue 3.5 makes a class of a planted key", () => {
    expect(normalizeClass(untransformed)).toBe("friend enemy");
  });
});

describe.each(Object.entries(twins))("[%s]", (_, twin) => {
  test("minimist 1.2.8 parses --toString x", () => {
    expect(parseToString(twin)).toBe('{"_":[],"toString":"x"}');
  });

  test("lodash 4.14.0 has a group named __proto__", () => {
    expect(groupProto(twin)).toBe('{"__proto__":["__proto__"]}');
  });

  test("Vue 3.5 ignores a planted key", () => {
    expect(normalizeClass(twin)).toBe("friend");
  });
});
