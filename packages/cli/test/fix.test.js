const fs = require("node:fs");
const { dirname, join } = require("node:path");
const vm = require("node:vm");
const { applyPatch } = require("diff");
const ts = require("typescript");
const { ENCODINGS, latin1, lines, project } = require("./project");

const HAS = "Object.prototype.hasOwnProperty.call";

/** Mends a.js, or `name`, while main.js runs it. */
function fixed(source, main, { name = "a.js", flags = [], more } = {}) {
  const p = project({ "package.json": {}, [name]: source, "main.js": main, ...more });
  const result = p.ownkey(["fix", ...flags, "--", process.execPath, "main.js"]);
  return { ...result, p, text: p.read(name), printed: p.node(["main.js"]).stdout.trim() };
}

function withAllLoops(source, name = "a.js", more = {}) {
  const p = project({ "package.json": {}, [name]: source, ...more });
  const result = p.ownkey(["fix", "--all-loops", "."]);
  return { ...result, p, text: p.read(name) };
}

describe("--all-loops", () => {
  test("follows each way to write a loop, and a second run changes nothing", () => {
    const { p, text, status } = withAllLoops(
      lines(
        "function f(o, self) {",
        "\tfor (var a in o) { // why",
        "\t\t// first",
        "\t\tuse(a)",
        "\t}",
        "\tfor (var b in self.table) use(b) // short",
        "\tfor (var c in o)",
        "\t\tuse(c)",
        "\tif (o) for (var d in o) { use(d) }",
        "\touter: for (var e in load('x')) {",
        "\t\tuse(e)",
        "\t}",
        "\tfor (var g in o) if (o.hasOwnProperty(g)) use(g)",
        "\t// ownkey: loops=inherited",
        "\tfor (var h in o) use(h)",
        "}",
      ),
    );
    expect([status, text]).toEqual([
      0,
      lines(
        "function f(o, self) {",
        "\tfor (var a in o) { // why",
        `\t\tif (!${HAS}(o, a)) continue`,
        "\t\t// first",
        "\t\tuse(a)",
        "\t}",
        "\tvar source = self.table",
        "\tfor (var b in source) {",
        `\t\tif (!${HAS}(source, b)) continue`,
        "\t\tuse(b) // short",
        "\t}",
        "\tfor (var c in o) {",
        `\t\tif (!${HAS}(o, c)) continue`,
        "\t\tuse(c)",
        "\t}",
        `\tif (o) for (var d in o) { if (!${HAS}(o, d)) continue; use(d) }`,
        "\tvar source2 = load('x')",
        "\touter: for (var e in source2) {",
        `\t\tif (!${HAS}(source2, e)) continue`,
        "\t\tuse(e)",
        "\t}",
        "\tfor (var g in o) if (o.hasOwnProperty(g)) use(g)",
        "\t// ownkey: loops=inherited",
        "\tfor (var h in o) use(h)",
        "}",
      ),
    ]);
    expect(p.ownkey("fix --all-loops .").stdout).toBe("Nothing to mend.\n");
  });

  const LOOP = lines("const o = {}; // café", "for (const k in o) {", "  use(k);", "}");
  const mendedWith = (test) => LOOP.replace("  use", `  if (!${test}(o, k)) continue;\n  use`);

  test.each([
    [">=16.9", "Object.hasOwn"],
    ["^18 || >=20", "Object.hasOwn"],
    ["^14 || >=18", HAS],
    [undefined, HAS],
  ])("with engines %s, the test is %s", (node, expected) => {
    expect(withAllLoops(LOOP, "a.js", { "package.json": { engines: { node } } }).text).toBe(
      mendedWith(expected),
    );
  });

  test.each([...Object.entries(ENCODINGS), ["Latin-1", latin1]])("keeps %s", (_name, save) => {
    expect(withAllLoops(save(LOOP)).p.bytes("a.js")).toEqual(save(mendedWith(HAS)));
  });

  test("lists what it refuses or leaves, and mends the rest of the file", () => {
    const left = lines(
      "for (t.key in o) use();",
      "for (const k in o) use(k); // eslint-disable-line guard-for-in",
    );
    expect(withAllLoops(LOOP + left)).toMatchObject({
      status: 1,
      text: mendedWith(HAS) + left,
      stdout: "a.js:2:1: added an own-key test\nMended 1 site in 1 file. Left: 1 site.\n",
      stderr: lines(
        "a.js:6:1: left alone: an ESLint comment turns guard-for-in off here.",
        "ownkey: a.js:5:1: not mended: its key does not go into a plain variable.",
      ),
    });
  });

  test("an imported function is an own-key test if its code says so", () => {
    const own = `(key, it) => ${HAS}(it, key)`;
    const loops = (...tests) =>
      tests.map((it) => `(o) => { for (const k in o) if (${it}(k, o)) use(k); };`);
    const p = project({
      "lib/whole.js": `module.exports = ${own};`,
      "lib/index.js": `exports.own = ${own}; exports.has = (key, it) => key in it;`,
      "lib/esm.ts": `const x = ${own}; export { x as own }; export default x; export let has = x; has = y;`,
      "a.js": lines(
        'const whole = require("./lib/whole"), lib = require("./lib"), { own } = lib;',
        ...loops("whole", "lib.own", "own", "lib.has", 'require("./lost")'),
      ),
      "b.mjs": lines(
        'import first, { own, has } from "./lib/esm.js"; import whole from "./lib/whole.js";',
        ...loops("first", "own", "whole", "has"),
      ),
    });
    expect(p.ownkey("fix --all-loops .").stdout.match(/^[\w.]+:\d+/gm)).toEqual([
      "a.js:5",
      "a.js:6",
      "b.mjs:5",
    ]);
  });

  test("two scripts of one page still load together", () => {
    const script = (kind) => lines(`for (${kind} k in make()) seen.push(k);`);
    const names = ["a.js", "b.js", "c.js", "d.js"];
    const p = project(
      Object.fromEntries(names.map((it, i) => [it, script(i < 2 ? "const" : "var")])),
    );
    expect(p.ownkey("fix --all-loops .").status).toBe(0);
    const page = vm.createContext({ seen: [], make: () => ({ __proto__: { no: 1 }, own: 1 }) });
    vm.runInContext("const source = 1, candidate = 1;", page);
    for (const name of names) vm.runInContext(p.read(name), page);
    expect([page.seen, page.k]).toEqual([names.map(() => "own"), "own"]);
  });

  test("a file that passed the project's Prettier check still does, and no other is formatted", () => {
    const clean = lines("export function f(table) {", "  for (const k in table) use(k)", "}");
    const p = project({
      ".prettierrc": { semi: false, printWidth: 50 },
      "a.js": clean,
      "b.js": `${clean}use( 1 )\n`,
    });
    fs.mkdirSync(p.path("node_modules"));
    const prettier = dirname(require.resolve("prettier/package.json"));
    fs.symlinkSync(prettier, p.path("node_modules/prettier"), "junction");
    expect(p.ownkey("fix --all-loops .").status).toBe(0);
    expect(p.read("a.js")).toContain(`    if (\n      !${HAS}(\n        table,\n`);
    expect(p.read("b.js")).toContain(`    if (!${HAS}(table, k)) continue\n`);
    const check = p.node([join(prettier, "bin/prettier.cjs"), "--list-different", "a.js", "b.js"]);
    expect(check.stdout).toBe("b.js\n");
  });

  test("--dry-run prints a diff, and a file that does not parse stops no other", () => {
    const p = project({ "a.js": LOOP, "b.js": "for (" });
    expect(p.ownkey("fix --dry-run --all-loops .")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`\n+  if (!${HAS}(o, k)) continue;\n`),
      stderr: expect.stringContaining("b.js:1:6: Unexpected token"),
    });
    expect(p.read("a.js")).toBe(LOOP);
  });
});

describe("with a command", () => {
  const COUNT = (end) =>
    lines(
      "module.exports = function (words) {",
      "  var counts = {};",
      "  words.forEach(function (word) {",
      "    counts[word] = (counts[word] || 0) + 1;",
      "  });",
      `  return ${end};`,
      "};",
    );
  const COUNTING =
    'console.log(JSON.stringify(require("./a")(["valueOf", "__proto__", "valueOf"])));';

  test("a dictionary that never escapes is made without a prototype", () => {
    const { text, printed } = fixed(COUNT("Object.entries(counts)"), COUNTING);
    expect(text).toBe(COUNT("Object.entries(counts)").replace("{};", "Object.create(null);"));
    expect(printed).toBe('[["valueOf",2],["__proto__",1]]');
  });

  test("one that does has its writes mended with its reads", () => {
    const { text, printed } = fixed(COUNT("counts"), COUNTING.replace(', "__proto__"', ""));
    expect(text).toContain("    setOwn(counts, word, (getOwn(counts, word) || 0) + 1);\n");
    expect(text).not.toMatch(/ownkey|counts = Object\.create/);
    expect(printed).toBe('{"valueOf":2}');
  });

  test("it runs again when a crash hid a site, and --dry-run leaves the files as they were", () => {
    const source = lines(
      "exports.first = function (o, k) { return o[k] ? o[k].length.none.more : 1; };",
      "exports.second = function (o, k) { return k in o; };",
    );
    const main =
      'const a = require("./a"); console.log(a.first({}, "valueOf"), a.second({}, "valueOf"));';
    const real = fixed(source, main);
    expect([real.status, real.printed]).toEqual([0, "1 false"]);
    expect(real.text).toContain("return !isBuiltIn(o, k) && o[k] ? o[k].length.none.more : 1;");
    const dry = fixed(source, main, { flags: ["--dry-run"] });
    expect(dry.text).toBe(source);
    expect(applyPatch(source, dry.stdout)).toBe(real.text);
  });

  test("a site that also reads from the program's own prototypes goes on doing so", () => {
    const main = `class Shape { area() {} }
      console.log(["area", "valueOf"].map((k) => typeof require("./a")(new Shape(), k)).join());`;
    expect(fixed("module.exports = (o, k) => o[k];\n", main).printed).toBe("function,undefined");
  });

  test("a mend that makes the command fail is taken back, and the others stay", () => {
    const source = lines("exports.meant = (o, k) => k in o;", "exports.bug = (o, k) => k in o;");
    const main =
      'const a = require("./a"); require("node:assert")(a.meant({}, "valueOf")); a.bug({}, "valueOf");';
    expect(fixed(source, main)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("a.js:1:27: not mended: the command fails once it is mended"),
      text: expect.stringMatching(
        /meant = \(o, k\) => k in o;[^]*!isBuiltIn\(o, k\) && k in o;\n$/,
      ),
    });
  });

  test("a write to a built-in method is listed, since no mend refuses it", () => {
    const source = "module.exports = (o, k) => { o[k] = 1; };\n";
    expect(fixed(source, 'require("./a")([].slice, "extra");')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("a.js:1:32: not mended: it writes to a built-in method"),
      text: source,
    });
  });

  test("a pinned site is never touched", () => {
    const source = lines(
      "var d = {};",
      "// ownkey: lookups=off",
      "exports.a = (k) => d[k];",
      "exports.b = (k) => !d[k];",
    );
    const { text, printed } = fixed(
      source,
      'const { a, b } = require("./a"); console.log(typeof a("valueOf"), b("valueOf"));',
    );
    expect(text).toBe(source.replace("!d[k]", `!${HAS}(d, k) || !d[k]`));
    expect(printed).toBe("function true");
  });
});

describe("with a report", () => {
  function reported(name, source, main) {
    const p = project({ "package.json": {}, [name]: source, "main.js": main });
    p.ownkey(["run", "--", process.execPath, "main.js"]);
    return p;
  }

  test("inherited keys stay, and a second run changes nothing", () => {
    const source = lines("var d = {};", "exports.a = (o, k) => o[k];", "exports.b = (k) => d[k];");
    const main =
      'const { a, b } = require("./a"); console.log(a({}, "valueOf"), b("valueOf"), a(Object.create({ x: 1 }), "x"));';
    const p = reported("a.js", source, main);
    expect(p.ownkey("fix")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Mended 2 sites in 1 file."),
    });
    expect(p.node(["main.js"]).stdout).toBe("undefined undefined 1\n");
    const once = p.read("a.js");
    expect(p.ownkey("fix")).toMatchObject({ status: 0, stdout: "Nothing to mend.\n" });
    expect(p.read("a.js")).toBe(once);
  });

  test.each([false, true])(
    "TypeScript still type-checks (noUncheckedIndexedAccess: %s)",
    (noUncheckedIndexedAccess) => {
      const source = lines(
        "export function group(words: string[]): Record<string, string[]> {",
        "  const groups: Record<string, string[]> = {};",
        "  for (const word of words) {",
        "    if (!groups[word]) groups[word] = [];",
        "    groups[word].push(word);",
        "  }",
        "  return groups;",
        "}",
        "export function size(table: Partial<Record<string, string>>, key: string): number {",
        "  const found = table[key] && table[key].length;",
        "  if (table[key] !== undefined) return table[key].length;",
        "  return Number(found ?? table[key.trim()]?.length.toFixed());",
        "}",
        "export function call(table: Record<string, (n: number) => number>, key: string): number | undefined {",
        "  const seen = {} as Record<string, number>;",
        "  seen[key] = (seen[key] ?? 0) + 1;",
        "  const box = { table, seen, key };",
        "  if (box.key in box.table) box.seen[key]! += box.table?.[key]?.length ?? 0;",
        "  return table[key]?.(1) ?? table[key.trim()]!(2);",
        "}",
      );
      const p = project({ "package.json": {}, "a.ts": source });
      const errors = () => {
        const options = {
          strict: true,
          noUncheckedIndexedAccess,
          noEmit: true,
          types: [],
          lib: ["lib.es5.d.ts"],
          skipLibCheck: true,
        };
        return ts
          .getPreEmitDiagnostics(ts.createProgram([p.path("a.ts")], options))
          .map(({ messageText }) => messageText);
      };
      expect(errors()).toEqual([]);
      p.write("ownkey-report.jsonl", everySiteOf(p, "a.ts"));
      expect(p.ownkey("fix").stdout).toMatch(/Mended \d+ sites/);
      expect([p.read("a.ts"), errors()]).toEqual([
        expect.stringContaining("setOwn(groups, word, [])"),
        [],
      ]);
    },
  );

  /** A report in which each lookup saw a built-in key. */
  function everySiteOf(p, name) {
    const { Fingerprinter } = require("../../../dist/core/src");
    const prints = new Fingerprinter(fs.readFileSync(p.path(name), "utf8"));
    const [{ sites }] = JSON.parse(p.ownkey("scan --format json").stdout).files;
    const common = {
      version: 1,
      file: p.path(name),
      key: "valueOf",
      supplier: "builtin",
      prototype: "Object",
      root: p.dir,
    };
    return lines(
      ...sites.map(({ line, column, construct }) =>
        JSON.stringify({
          ...common,
          line,
          column,
          construct,
          source: prints.fingerprint({ line, column }),
        }),
      ),
    );
  }
});
