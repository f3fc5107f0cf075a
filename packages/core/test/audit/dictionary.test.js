const { findingsIn } = require("./support");

const ranksIn = (body, top = "const table = {};") =>
  findingsIn(`${top}\nexport function f(key, req) { ${body} }`, "dictionary").map(
    ({ rank }) => rank,
  );

test.each([
  "table[key] = (table[key] || 0) + 1;",
  "table[key] += 1;",
  "(table[key] ??= []).push(1);",
  "if (table[key]) use(table[key]);",
  "if (table[key] === undefined) table[key] = 1;",
  "if (typeof table[key] !== 'undefined') use();",
  "if (key in table) use();",
  "table[key]();",
  "table[key]?.run();",
  "const entry = table[key.toLowerCase()]; if (!entry) throw new Error();",
  "return table[key];",
  "return key.split(' ').reduce((counts, word) => ({ ...counts, [word]: counts[word] ?? 0 }), {});",
])("one finding in %s", (body) => expect(ranksIn(body)).toEqual(["medium"]));

test.each([
  "table[key] = 1;",
  "if (Object.hasOwn(table, key) && table[key]) use();",
  "if (!table.hasOwnProperty(key)) return; table[key]();",
  "if (key !== 'constructor' && table[key]) use();",
  "if (['a', 'b'].includes(key)) table[key]();",
  "for (const each of ['a', 'b']) table[each]();",
  "for (const each of Object.keys(table)) table[each]();",
  "for (const each in table) table[each]();",
  "if (table['$' + key]) use();",
  "if (table[key.toUpperCase()]) use();",
  "if (table[key.charAt(0)]) use();",
  "if (key > 0 && table[key]) use();",
  "if (req[key]) use();",
])("none in %s", (body) => expect(ranksIn(body)).toEqual([]));

test.each([
  ["const table = Object.create(null);", []],
  ["const table = { __proto__: null };", []],
  ["const table = { constructor: 1 };", []],
  ["const table = [];", []],
  ["const table = Object.freeze({ a: 1 });", ["medium"]],
  ["import table from './table.json';", ["medium"]],
])("the table of %s", (top, ranks) =>
  expect(ranksIn("if (table[key]) use();", top)).toEqual(ranks),
);

test("the rank follows the key's origin", () => {
  const ranks = ["req.query.name", "key", "next()"].flatMap((key) => ranksIn(`table[${key}]();`));
  expect(ranks).toEqual(["high", "medium", "low"]);
});

test("a table may be a field, or lie in another file", () => {
  const files = {
    "a.js": "class A { #seen = {}; has(key) { return key in this.#seen; } }",
    "b.js": 'const { types } = require("./c"); exports.typeOf = (name) => types[name] || "text";',
    "c.js": 'exports.types = { js: "script" };',
  };
  expect(findingsIn(files, "dictionary").map(({ file, steps }) => [file, steps[0].file])).toEqual([
    ["/p/a.js", "/p/a.js"],
    ["/p/b.js", "/p/c.js"],
  ]);
});
