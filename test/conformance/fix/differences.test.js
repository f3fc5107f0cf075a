// Each difference between mended source and guarded code that docs/fix.md lists.
const vm = require("node:vm");
const { fileToMend, mendChosen } = require("./mending");

/** `outside` is code of another file. It runs first, and is neither mended nor guarded. */
function resultOf(code, outside) {
  const realm = vm.createContext();
  vm.runInContext(outside, realm);
  try {
    vm.runInContext(`(function () { ${code}\n})()`, realm);
  } catch (error) {
    return error.name;
  }
  return realm.result;
}

test.each([
  {
    name: "a key that is an object is turned into a string more than once",
    source: "let n = 0; const k = { toString: () => (n++, 'a') }; made[k]; result = n > 1;",
    outside: "var made = { a: 1 };",
    results: { mended: true, guarded: false },
  },
  {
    name: "in does not throw for a built-in key of a primitive",
    source: "const text = 'a', k = 'constructor'; result = k in text;",
    results: { mended: false, guarded: "TypeError" },
  },
  {
    name: "an own-key test does not call an object's own hasOwnProperty",
    source: "result = { hasOwnProperty: () => true }.hasOwnProperty('a');",
    results: { mended: false, guarded: true },
  },
  {
    name: "an own-key test needs the built-in hasOwnProperty",
    source: "Object.prototype.hasOwnProperty = 1; for (const k in { a: 1 }) result = k;",
    results: { mended: "TypeError", guarded: "a" },
  },
  {
    name: "an own-key test believes a Proxy that claims to own every key",
    source: "result = typeof claiming[given];",
    outside: `var given = "constructor";
      var claiming = new Proxy({}, { getOwnPropertyDescriptor: () => ({ configurable: true }) });`,
    results: { mended: "function", guarded: "undefined" },
  },
  {
    name: "a mended lookup hides a key that a trap passes on other than as its parameter",
    source: `const proxy = new Proxy({}, { get: (o, k) => read(k) });
      const read = (k) => made[String(k)];
      result = typeof proxy.valueOf;`,
    outside: "var made = {};",
    results: { mended: "undefined", guarded: "function" },
  },
  {
    name: "a loop visits a key that its body adds, if a prototype had it",
    source: "const o = { __proto__: { b: 1 }, a: 1 }; for (const k in o) { o.b = 2; result = k; }",
    results: { mended: "b", guarded: "a" },
  },
  {
    name: "a loop that has an own-key test keeps a skipped key in its variable",
    source:
      "const o = { __proto__: { b: 1 }, a: 1 }; for (var k in o) if (o.hasOwnProperty(k)); result = k;",
    results: { mended: "b", guarded: "a" },
  },
  {
    name: "a write to a built-in method is not refused",
    source: "const k = 'extra'; [].slice[k] = 1; result = 'extra' in [].slice;",
    results: { mended: true, guarded: false },
  },
  {
    name: "a dictionary also loses what is planted under a number, a symbol or a written name",
    source: "const d = {}, k = given; d[k]; result = d.planted;",
    outside: "var given = 'a'; Object.prototype.planted = 1;",
    results: { mended: undefined, guarded: 1 },
  },
  {
    name: "a callback can reach a dictionary through this",
    source: "const h = { d: {}, f: callback }; h.d[given]; result = h.f();",
    outside: "var given = 'a'; function callback() { return typeof this.d.toString; }",
    results: { mended: "undefined", guarded: "function" },
  },
  {
    name: "a literal is taken to get no other prototype in another file",
    source: "const d = {}; relink(d); result = d[given];",
    outside: "var given = 'a', relink = (o) => Object.setPrototypeOf(o, { a: 1 });",
    results: { mended: undefined, guarded: 1 },
  },
])("$name", ({ source, outside = "", results }) => {
  const { mended, guarded } = mendChosen(source, "/a.cjs", {}, "every site");
  expect({ mended: resultOf(mended, outside), guarded: resultOf(guarded, outside) }).toEqual(
    results,
  );
});

test('order: "sorted" is not written into the source', () => {
  const source = "for (const k in { b: 1, a: 1 }) result = k;";
  const { mended } = mendChosen(source, "/a.cjs", { order: "sorted" }, "--all-loops");
  expect(resultOf(mended, "")).toBe("a");
});

test("a file that has run as a module is taken to share its top level with no script", () => {
  const mendedAs = (source, ranAsModule) => {
    const file = fileToMend(source, "/a.js", {}, ranAsModule);
    return file.plan(new Set(file.sites)).after.text.includes("table = Object.create(null)");
  };
  const source = "var table = {}; use(table[given]);";
  expect([mendedAs(source, true), mendedAs(source, false)]).toEqual([true, false]);
  expect(mendedAs(`${source} window.ready = true;`, true)).toBe(false);
});
