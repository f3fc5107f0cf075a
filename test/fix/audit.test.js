// `ownkey fix` on what `ownkey audit` finds, and the removal of pins.
const { ENCODINGS, lines, project } = require("../../packages/cli/test/project");
const { COUNTER, LOOP, SETTER, setterWith } = require("../../packages/cli/test/risky");

const TESTS = ["--", process.execPath, "test.js"];

/** Each exports `(object, path, value)`, and sets the value at that path in its own way. */
const POLLUTERS = {
  "walk.js": SETTER,
  "reduce.js": lines(
    "module.exports = (object, path, value) => {",
    '  const keys = path.split("."), last = keys.pop();',
    "  keys.reduce((node, key) => (node[key] = node[key] || {}), object)[last] = value;",
    "};",
  ),
  "fill.js": lines(
    "module.exports = function (object, path, value) {",
    '  var keys = path.split(".");',
    "  for (var i = 0; i < keys.length - 1; i++) {",
    '    if (keys[i] === "__proto__") return;',
    "    if (object[keys[i]] == null) object[keys[i]] = {};",
    "    object = object[keys[i]];",
    "  }",
    "  object[keys[i]] = value;",
    "};",
  ),
  "merge.js": lines(
    "function merge(target, source) {",
    "  for (const [key, value] of Object.entries(source)) {",
    '    if (typeof value === "object") merge((target[key] ??= {}), value);',
    "    else target[key] = value;",
    "  }",
    "}",
    "module.exports = (object, path, value) =>",
    '  merge(object, path.split(".").reduceRight((inner, key) => ({ [key]: inner }), value));',
  ),
  "branches.js": lines(
    "module.exports = (object, path, value) => {",
    '  const parts = path.split(".").map((text) => ({ text, lower: text.toLowerCase() }));',
    "  const last = parts.pop();",
    "  for (const part of parts) {",
    "    if (object[part.text]) object = object[part.text];",
    "    else if (object[part.lower]) object = object[part.lower];",
    "    else return;",
    "  }",
    "  object[last.text] = value;",
    "};",
  ),
  "split.js": lines(
    'const child = require("./child");',
    "module.exports = (object, path, value) => {",
    '  const keys = path.split("."), last = keys.pop();',
    "  for (const key of keys) object = child(object, key);",
    "  object[last] = value;",
    "};",
  ),
};
const CHILD = "module.exports = (node, key) => node[key] || (node[key] = {});\n";

/** Those of the files that set an ordinary path, and those that can reach a prototype. */
function behaviourOf(p, names) {
  const script = `const names = ${JSON.stringify(names)};
    const works = (name) => { const o = { a: {} }; require("./" + name)(o, "a.b", 1); return o.a.b === 1; };
    const pollutes = (name) => ["__proto__.x", "constructor.prototype.x"].some((path) => {
      try { require("./" + name)({}, path, 1); } catch {}
      return "x" in {} && delete Object.prototype.x;
    });
    JSON.stringify({ working: names.filter(works), polluting: names.filter(pollutes) });`;
  return JSON.parse(p.node(["-p", script]).stdout);
}

test("--audit removes the pollution, and then audit and fix find nothing", () => {
  const names = Object.keys(POLLUTERS);
  const p = project({ ...POLLUTERS, "child.js": CHILD, "count.js": COUNTER, "loop.js": LOOP });
  expect(behaviourOf(p, names)).toEqual({ working: names, polluting: names });
  expect(p.ownkey("fix --audit")).toMatchObject({ status: 0, stderr: "" });
  expect(behaviourOf(p, names)).toEqual({ working: names, polluting: [] });
  expect(JSON.parse(p.ownkey("audit --format json").stdout).findings).toEqual([]);
  expect(p.ownkey("fix --audit").stdout).toBe("Nothing to mend.\n");
});

test("with a command it mends pollution that no test sends a key to, and no other finding", () => {
  const p = project({
    "walk.js": SETTER,
    "unloaded.js": SETTER,
    "loop.js": LOOP,
    "test.js": 'require("./walk")({ a: {} }, "a.b", 1); require("./loop");',
  });
  const names = ["walk.js", "unloaded.js"];
  expect(p.ownkey(["fix", ...TESTS]).status).toBe(0);
  expect(behaviourOf(p, names)).toEqual({ working: names, polluting: [] });
  expect(p.read("loop.js")).toBe(LOOP);
});

test("a command that runs no site is named as such, and the pollution is still mended", () => {
  const p = project({ "walk.js": SETTER, "test.js": 'require("./walk");' });
  expect(p.ownkey(["fix", ...TESTS]).stderr).toContain("the command ran no site");
  expect(behaviourOf(p, ["walk.js"]).polluting).toEqual([]);
});

test("a command that could not be watched in full fails it", () => {
  const karma = "node_modules/karma/bin/karma";
  const p = project({
    "karma.conf.js": "for (k in {});",
    [karma]: 'require("../../../karma.conf");',
  });
  expect(p.ownkey(["fix", "--", process.execPath, karma])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("the command started karma"),
  });
});

test("--audit with a command keeps to its paths, and to what the command shows to be safe", () => {
  const meant = SETTER.replace("function set", "function patch");
  const p = project({
    "src/meant.js": meant,
    "src/inherits.js": LOOP,
    "src/loop.js": LOOP,
    "other.js": SETTER,
    "test.js": `require("./src/inherits").names(Object.create({ a: 1 }), []);
      require("./src/meant")(new (class {})(), "constructor.prototype.x", 1);`,
  });
  const { status, stderr } = p.ownkey(["fix", "--audit", "src", ...TESTS]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/inherits\.js:2:3: not mended: it also visits keys/);
  expect(stderr).toMatch(/meant\.js:4:\d+: not mended: /);
  expect(["src/inherits.js", "other.js"].map(p.read)).toEqual([LOOP, SETTER]);
  expect(p.read("src/loop.js")).toContain("continue;");
  expect(p.node(["test.js"]).status).toBe(0);
});

test("it says which pollution it leaves, unless a comment accepts that", () => {
  const files = {
    "ownkey.config.json": JSON.stringify({ exclude: "out.js", packages: ["x"] }),
    "accepted.js": setterWith("// ownkey-accept pollution: ours"),
    "built.js": `${SETTER}//# sourceMappingURL=built.js.map\n`,
    "loop.js": LOOP,
    "node_modules/x/index.js": SETTER,
    "out.js": SETTER,
    "page.html": `<script>${SETTER}</script>`,
    "pinned.js": `// ownkey-file: off\n${SETTER}`,
  };
  const p = project(files);
  const { status, stdout, stderr } = p.ownkey("fix --rules pollution");
  expect([status, stdout]).toEqual([1, "Mended nothing.\n"]);
  expect([...new Set(stderr.replace(/:\d+:\d+/g, "").split("\n"))]).toEqual([
    "ownkey: built.js: not mended: it is generated. Mend its source.",
    "ownkey: out.js: not mended: the config leaves it out.",
    "ownkey: page.html: not mended: it is an HTML page.",
    "ownkey: pinned.js: not mended: it can pollute, but it is pinned.",
    "",
  ]);
  expect(Object.keys(files).map(p.read)).toEqual(Object.values(files));
  expect(p.ownkey("fix --audit node_modules/x").stderr).toContain("the next install undoes this");
});

test("a comment goes on accepting what it did when the code under it is mended", () => {
  const p = project({
    "a.js": lines(
      "exports.spread = function (options, target, name) {",
      "  // ownkey-accept pollution: ours",
      "  for (const key in options.values()) target[name][key] = options.value;",
      "};",
    ),
  });
  expect(p.ownkey("fix --audit").stdout).toContain("Mended 1 site");
  expect(p.ownkey("audit")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 accepted"),
  });
});

test("without a report it points to --audit", () => {
  expect(project({ "a.js": SETTER }).ownkey("fix a.js")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("add --audit"),
  });
});

test("--remove-pins keeps each reason, and every other byte", () => {
  const pairs = [
    ["// ownkey-file: order=standard\n", ""],
    ['const text = "// ownkey: off";\n'],
    ["  // ownkey: loops=inherited -- defaults inherit\n", "  // defaults inherit\n"],
    ["  /* ownkey: off */\n  // ownkey: off --\n", ""],
    ["if (a) /* ownkey: off */ a[b]; // ownkey: off\n", "if (a) a[b];\n"],
    ["else/* ownkey: off */a[b];\n", "else a[b];\n"],
    ["a /* ownkey:\n off */ b[c];\n", "a \nb[c];\n"],
    ["/* ownkey: off -- é */ a[b];\n", "/* é */ a[b];\n"],
    ["// ownkey-accept dictionary: ours\na[b];"],
  ];
  const [before, after] = [0, -1].map((index) => pairs.map((pair) => pair.at(index)).join(""));
  const saved = (text) => Object.values(ENCODINGS).map((save, i) => [`${i}.js`, save(text)]);
  const p = project(Object.fromEntries(saved(before)));
  expect(p.ownkey("fix --remove-pins --dry-run").stdout).toContain("\n+  // defaults inherit\n");
  expect(p.ownkey("fix --remove-pins").stdout).toBe("Removed 54 pins from 6 files.\n");
  expect(saved(after).map(([name]) => [name, p.bytes(name)])).toEqual(saved(after));
});
