// Bugs in published libraries that the plugin removes, and that `ownkey fix` does.
const fs = require("node:fs");
const { diffLines } = require("diff");
const { project } = require("../../packages/cli/test/project");
const { testbedPath } = require("../support/testbed");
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

describe("ownkey fix", () => {
  const published = (file) => fs.readFileSync(testbedPath(file), "utf8");
  const countOf = (kind, before, after) =>
    diffLines(before, after).reduce((sum, part) => sum + (part[kind] ? part.count : 0), 0);

  test("mends minimist 1.2.8 by changing four lines and adding one function", () => {
    const before = published("minimist/index.js");
    const use = 'console.log(JSON.stringify(require("./index.js")(["--toString", "x"])));';
    const p = project({ "index.js": before, "use.js": use });
    expect(p.ownkey(["fix", "--", process.execPath, "use.js"]).status).toBe(0);
    expect(p.node(["use.js"]).stdout).toBe('{"_":[],"toString":"x"}\n');
    expect(countOf("removed", before, p.read("index.js"))).toBe(4);
    expect(countOf("added", before, p.read("index.js"))).toBeLessThan(20);
  });

  test("gives Ramda's omit a test, and sees that its where has one", () => {
    const internal = ["_curry1", "_curry2", "_has", "_isPlaceholder"].map((it) => `internal/${it}`);
    const names = ["omit", "where", ...internal].map((name) => `${name}.js`);
    const p = project(Object.fromEntries(names.map((it) => [it, published(`ramda/src/${it}`)])));
    expect(p.ownkey("fix --all-loops .").stdout).toMatch(/^omit\.js.*\nMended 1 site in 1 file/);
    const omitted = 'require("./omit.js")(["a"], { __proto__: { planted: 1 }, a: 1, b: 2 })';
    expect(p.node(["-p", omitted]).stdout).toBe("{ b: 2 }\n");
  });
});
