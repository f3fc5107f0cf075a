// The text of each mend. test/conformance/fix runs mended code against guarded code.
const prettier = require("prettier/standalone");
const { editText } = require("../../../dist/cli/src/edit/edits");
const { inspect, loadMender } = require("../../../dist/core/src");

const HAS = "Object.prototype.hasOwnProperty.call";
const lines = (...texts) => texts.map((text) => `${text}\n`).join("");

/** Mends every site for which `isWanted` holds. */
function mend(source, name = "a.cjs", isWanted = () => true, options = {}) {
  const request = { filename: `/${name}`, options };
  const inspection = inspect(source, request);
  const mender = new (loadMender().Mender)(source, inspection, request);
  const { edits, verdicts } = mender.plan(inspection.sites.filter(isWanted));
  return {
    text: editText(source, edits),
    told: verdicts.map(({ kind, text }) => `${kind}: ${text}`),
  };
}

const loops = (source, name) => mend(source, name, ({ construct }) => construct === "loop");

describe("a loop's subject", () => {
  test.each([
    "function f(o) { for (const k in o) use(k); }",
    "function f(o) { o = o || {}; for (const k in o) use(k); o = null; }",
    "function f() { var o = make(); return () => { for (const k in o) use(k); }; }",
    "const o = make(); for (const k in o) reset();",
    "import * as o from 'o'; for (const k in o) reset();",
    "function f(o) { for (const k in o) { { let o; o = k; } } }",
    "function f() { for (const k in this) use(k); }",
  ])("is read again in %s", (source) => {
    expect(loops(source).text).toMatch(/for \(const k in (o|this)\) \{ if \(!.*call\(\1, k\)\)/);
  });

  test.each([
    "for (const k in this.node) this.visit(k);",
    "const h = {}; for (const k in h.o) use(k);",
    "for (const k in o) use(k);",
    "import { o } from 'o'; for (const k in o) use(k);",
    "let o; function Reset() { o = {}; } for (const k in o) Reset();",
    "function f(o) { for (const k in o) [o] = use(k); }",
    "function f(o) { for (const k in o) arguments[0] = {}; }",
    "function f(o) { var o; for (const k in o) arguments[0] = {}; }",
    "function f(o) { for (const k in o) eval(k); }",
    "function f(o) { with (x) for (const k in o) use(k); }",
    "function f(o) { for (const k in o) { let o; } }",
    "let o = a; (async () => { for (const k in o) await k; })(); o = b;",
    "function* f(o) { yield () => { for (const k in o) next(); }; o = b; }",
  ])("goes into a variable in %s", (source) => {
    expect(loops(source).text).toMatch(/const (source\w*) = [^]*in \1\)[^]*call\(\1, k\)/);
  });

  test("keeps its own sites, which are mended with it", () => {
    expect(mend("function f(o, j) { for (const k in o[j]) use(k); }").text).toContain(
      "const source = isBuiltIn(o, j) ? undefined : o[j]; for (const k in source)",
    );
  });

  test("gets a block at the top of a classic script, and no literal changes", () => {
    const source = lines(
      "for (const k in make()) {",
      "  use(`a",
      "b`);",
      "",
      "  use(k);",
      "} // end",
    );
    expect(loops(source, "a.js").text).toBe(
      lines(
        "{",
        "  const source = make();",
        "  for (const k in source) {",
        `    if (!${HAS}(source, k)) continue;`,
        "    use(`a",
        "b`);",
        "",
        "    use(k);",
        "  } // end",
        "}",
      ),
    );
  });

  test("gets a name of the file's own there, if the script is ES5", () => {
    const [a, b] = ["a.js", "b.js"].map((name) => loops("for (var k in make());", name).text);
    const newNames = (text) => text.match(/(?<=var )\w\w+/g);
    expect(newNames(a)).toEqual([
      expect.stringMatching(/^source_\w{6}$/),
      expect.stringMatching(/^candidate_\w{6}$/),
    ]);
    expect(newNames(a).filter((name) => b.includes(name))).toEqual([]);
  });

  test.each(["#!/usr/bin/env node", "module.exports = 1;"])(
    "gets a plain one after %s",
    (start) => {
      expect(loops(`${start}\nfor (var k in make());`, "a.js").text).toContain(
        "var source = make();",
      );
    },
  );

  test("leaves each comment with what it is for", () => {
    const loop = "for (const k in a[b]) {\n  use(k);\n}\n";
    expect(loops(`// eslint-disable-next-line no-restricted-syntax\n${loop}`).text).toMatch(
      /^const source = a\[b\];\n\/\/ eslint-disable-next-line no-restricted-syntax\nfor /,
    );
    expect(loops(`// ownkey: lookups=off\n${loop}`).text).toMatch(/^\/\/ ownkey.*\n\{\n {2}const/);
  });

  test("stays inside a reactive statement of Svelte's", () => {
    expect(loops("<script>$: for (const k in a.b) use(k);</script>", "a.svelte").text).toContain(
      "$: { const source = a.b; for (const k in source)",
    );
  });
});

describe("a skipped key", () => {
  test.each([
    "function f(o) { for (var k in o) use(k); for (k in o) use(k); }",
    "function f(o) { var k; for (k in o) use(k); for (k = 0; k < 2; k++) use(k); }",
    "function f(o) { for (var k in o) use(k); return function (k) { return k; }; }",
  ])("may reach a variable that only its turn reads: %s", (source) => {
    expect(loops(source).text).toContain(`${HAS}(o, k)`);
  });

  test.each([
    "function f(o) { for (var k in o); return k; }",
    "var k; function f(o) { for (k in o) use(); } function g() { return k; }",
    "function f(o) { for (var k in o) later(function () { return k; }); }",
    "function f(o) { for (k in o) use(k); }",
    "function f(o, k) { for (k in o); return arguments[1]; }",
    "function f(o) { for (var K in o); return <K />; }",
    "const o = make(); export var k; for (k in o);",
  ])("does not reach one that is seen elsewhere: %s", (source) => {
    expect(loops(source, "a.js").text).toMatch(
      /, candidate\)\) continue;\s+(var )?k = candidate;/i,
    );
  });
});

describe("an own-key test", () => {
  const filtered = (before, test) => `${before}\nfunction f(o) { for (var k in o) { ${test} } }`;

  test.each([
    ["", "if (o.hasOwnProperty(k) && k) use(k);"],
    ["", "if (!Object.hasOwn(o, k) || k === 'a') continue; use(k);"],
    ["", "if ({}.hasOwnProperty.call(o, k)) use(k); else continue; more();"],
    ["var proto = Object.prototype, x = proto.hasOwnProperty;", "if (x.call(o, k)) use(k);"],
    ["const { hasOwn: x } = Object;", "if (x(o, k)) use(k);"],
    ["const x = Function.prototype.call.bind(Object.prototype.hasOwnProperty);", "if (x(o, k));"],
    [`function x(key, it) { return it != null && ${HAS}(it, key); }`, "if (x(k, o)) use(k);"],
    [`const x = Object.hasOwn || ((a, b) => ${HAS}(a, b));`, "if (!x(o, k)) continue;"],
  ])("is one after %j in %s", (before, test) => {
    expect(loops(filtered(before, test)).told).toEqual([]);
  });

  test.each([
    ["", "if (!hasValue(o, k)) continue;"],
    ["const hasOwn = (o, k) => k in o;", "if (hasOwn(o, k)) use(k);"],
    [`const has = (a, b) => ${HAS}(a, b) || b in a;`, "if (has(o, k)) use(k);"],
    [`const has = (a, b) => ${HAS}(a, b);`, "if (has(k, o)) use(k);"],
    ["let has = Object.hasOwn; has = other;", "if (has(o, k)) use(k);"],
    ["const Object = other;", "if (Object.hasOwn(o, k)) use(k);"],
    ["", "if (other.hasOwnProperty(k)) use(k);"],
    ["", "if (o.hasOwnProperty(k)) use(k); more(k);"],
    ["", "if (o.hasOwnProperty(k)) use(k); else more(k);"],
    ["", "if (o.hasOwnProperty(k)) continue;"],
  ])("is none after %j in %s", (before, test) => {
    expect(loops(filtered(before, test)).told).toEqual(["mended: added an own-key test"]);
  });

  test.each([
    ["const props = { type: Object, Object: 1 }; x.Object = 2; function g(Object) {}", HAS],
    ["const Object = 1;", "({}).hasOwnProperty.call"],
    ["Object.hasOwn(a, b);", "Object.hasOwn"],
    ["if (Object.hasOwn) Object.hasOwn(a, b);", HAS],
  ])("after %s is spelt %s", (before, test) => {
    expect(loops(filtered(before, "use(k);")).text).toContain(`if (!${test}(o, k))`);
  });
});

describe("ESLint's guard-for-in", () => {
  const LOOP = "for (const k in o) use(k);";

  test.each([
    `${LOOP} // eslint-disable-line guard-for-in`,
    `/* eslint-disable-line no-undef, guard-for-in -- it inherits */ ${LOOP}`,
    `// eslint-disable-next-line no-restricted-syntax,guard-for-in\n${LOOP}`,
    `/* eslint-disable-next-line\n   "guard-for-in" */\n${LOOP}`,
    `// eslint-disable-next-line\n${LOOP}`,
    `/* eslint-disable guard-for-in */\n/* eslint-enable no-undef */\n${LOOP}`,
    `/* eslint-disable */\n${LOOP}`,
    `/* eslint guard-for-in: 0 */\n${LOOP}`,
    `${LOOP}\n/* eslint semi: [2, "always"], "guard-for-in": ["off"] */`,
  ])("is off in %j", (source) => {
    expect(loops(source)).toEqual({ text: source, told: [expect.stringMatching(/^exempt/)] });
  });

  test.each([
    `${LOOP} // eslint-disable-line no-undef -- not guard-for-in`,
    `// eslint-disable-next-line guard-for-in\n\n${LOOP}`,
    `// eslint-disable-next-line other/guard-for-in\n${LOOP}`,
    `/* eslint-disable guard-for-in */\n/* eslint-enable */\n${LOOP}`,
    `/* eslint-disable */\n/* eslint-enable guard-for-in */\n${LOOP}`,
    `${LOOP}\n/* eslint-disable guard-for-in */`,
    `/* eslint guard-for-in: "error" */\n${LOOP}`,
    `"// eslint-disable-line guard-for-in"; ${LOOP}`,
  ])("is on in %j", (source) => {
    expect(loops(source).told).toEqual(["mended: added an own-key test"]);
  });
});

describe("a lookup", () => {
  const inFunction = (code) => `function f(o, k, v) {\n  ${code};\n}\n`;

  test.each([
    ["if (o[k]) use()", "if (!isBuiltIn(o, k) && o[k]) use()"],
    ["use(o[k] === undefined)", "use(isBuiltIn(o, k) || o[k] === undefined)"],
    ["use(o[k])", "use(isBuiltIn(o, k) ? undefined : o[k])"],
    ["use(o.a[k])", "use(getUnlessBuiltIn(o.a, k))"],
    ["return[v][k]", "return getUnlessBuiltIn([v], k)"],
    ["new o.a[k].B()", "new (getUnlessBuiltIn(o.a, k)).B()"],
    ["o[v.type](v)", "getMethod(o, v.type)(v)"],
    ["use(o?.[k].a)", "use(holderOf(o, k)?.[k].a)"],
    ["use(k in o)", "use(!isBuiltIn(o, k) && k in o)"],
    ["use(v.k in o)", "use(isIn(v.k, o))"],
    ["o[k] = v", "setOwn(o, k, v)"],
    ["o[k] += v", "entryOf(o, k).value += v"],
    ["[o[k]] = v", "[entryOf(o, k).value] = v"],
    ["o.hasOwnProperty(k)", `${HAS}(o, k)`],
    ["var d = {}; use(d, k in d, d[k])", `var d = {}; use(d, ${HAS}(d, k), getOwn(d, k))`],
    ["var d = {}; d[k] = d[v]", "var d = Object.create(null); d[k] = d[v]"],
    ["var d = { a: 1 }; d[k]++", "var d = { __proto__: null, a: 1 }; d[k]++"],
    ["v = 1\n  o[k].a = 1", "v = 1\n  ;(isBuiltIn(o, k) ? undefined : o[k]).a = 1"],
    ["o[k] = () => {}\n  [v] = v", "setOwn(o, k, () => {});\n  [v] = v"],
  ])("%j becomes %j", (code, expected) => {
    expect(mend(inFunction(code)).text).toContain(inFunction(expected));
  });

  test.each([
    ["const { [k]: a } = o", "it is a key in a pattern"],
    ["Object.assign(o, v)", "Object.assign has no plain form"],
    ["use(o[k], new Proxy(o, v))", "a trap of this file's Proxy may pass it a key"],
    ["o?.a[k]", "an optional chain that a test cannot follow"],
    ["o[k];\n  // ownkey: off\n  o[v] = 1", "line 4 must be mended with it, but it is pinned"],
    ["page.evaluate((a, b) => a[b])", "its function is turned into text"],
    ["for (v.key in o)", "does not go into a plain variable"],
    ["for (const k in k)", "its subject can see the loop's own k"],
    ["for (const j in o) { let j }", "its body declares j again"],
  ])("%j is refused", (code, reason) => {
    const { text, told } = mend(inFunction(code));
    expect([text, told[0]]).toEqual([inFunction(code), expect.stringContaining(reason)]);
  });

  test.each([
    "return d",
    "use(d)",
    "d.hasOwnProperty",
    "d[v]()",
    "eval(v)",
    "JSON.stringify(d, v)",
    "var Object = v; Object.keys(d)",
    "var has = 'hasOwnProperty'; d[has].call(o, k)",
    "v = d = {}",
    "<d.A />",
  ])("keeps its dictionary's prototype with %s", (use) => {
    const { text } = mend(inFunction(`var d = {}; d[k] = 1; ${use}`), "a.js");
    expect(text).toContain("var d = {}; setOwn");
  });

  test("brings along the writes to its object, unless they already refuse __proto__", () => {
    const source = inFunction("use(o[k]); o[v] = 1; if (k === '__proto__') return; o[k] = 2");
    const { text } = mend(source, "a.cjs", ({ construct }) => construct === "read");
    expect(text).toContain("setOwn(o, v, 1); if (k === '__proto__') return; o[k] = 2");
  });

  test('follows lookups: "own"', () => {
    const { text } = mend(inFunction("use(o[k])"), "a.cjs", undefined, { lookups: "own" });
    expect(text).toContain("use(isInherited(o, k) ? undefined : o[k])");
  });
});

describe("helpers", () => {
  const EVERY_HELPER = lines(
    "export function f(o, k) {",
    "  const d = {};",
    "  o[k] += o.a[k](d, d[k], o.k in o);",
    "}",
  );

  test("are no globals that another classic script could have", () => {
    const source = lines("(function (o, k) {", "  return o[k];", "})();", "(a, b) => a[b];");
    const { text } = mend(source, "a.js");
    expect(text.match(/^ *function \w+/gm)).toEqual([
      "  function isBuiltIn",
      expect.stringMatching(/^function isBuiltIn2?_\w{6}$/),
    ]);
  });

  test("are used again by a later run, and take no name of the file's", () => {
    const first = mend("let a, b, c, d, isBuiltIn;\nuse(a[b]);\n").text;
    const { text } = mend(`${first}use(c[d]);\n`, "a.cjs", ({ key }) => key?.name === "d");
    expect(text).toBe(`${first}use(isBuiltIn2(c, d) ? undefined : c[d]);\n`);
  });

  test("come between no statement and what belongs to it", () => {
    const statement = lines(
      "// ownkey: loops=off",
      "",
      "/** Doc. */",
      "export function f(o: any, k: string): any;",
      "export function f(o: any, k: any) {",
    );
    expect(mend(`${statement}  return o[k];\n}\n`, "a.ts").text).toContain(`}\n\n${statement}`);
  });

  test.each(["inherited", "own"])("for %s are laid out as Prettier does", async (lookups) => {
    const { text } = mend(EVERY_HELPER, "a.js", undefined, { lookups });
    const helpers = `${text.slice(0, text.indexOf("export")).trimEnd()}\n`;
    const plugins = ["babel", "estree"].map((name) => require(`prettier/plugins/${name}`));
    expect(helpers.match(/^function/gm).length).toBeGreaterThanOrEqual(7);
    for (const printWidth of [80, 120])
      expect(await prettier.format(helpers, { parser: "babel", plugins, printWidth })).toBe(
        helpers,
      );
  });
});
