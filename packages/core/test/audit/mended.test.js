// Every form that `fix` writes must count as a defence, or `audit` would go on reporting mended code.
const { editText } = require("../../../../dist/cli/src/edit/edits");
const { audit, inspect, loadMender } = require("../../../../dist/core/src");

const walk = (step) => `export function set(o, keys, last, v) {
  for (const k of keys) { ${step} }
  o[last] = v;
}`;
const table = (body) => `export const table = {}, all = { table: {} };
export function use(k) { ${body} }`;

/** By form: the code, and what its mend has in it. */
const FORMS = {
  "a choice": [walk("o = o[k];"), "? undefined"],
  "a choice on this": [
    `function copy(v, k) { const old = this[k]; if (old) merge(old, v); else this[k] = v; }
    export function merge(to, from) { forIn(from, copy, to); }`,
    "(this, k) ?",
  ],
  "a test before a condition": [walk("if (!o[k]) o[k] = {}; o = o[k];"), "|| !o[k]"],
  "a test before in": [table("return k in all.table || k in table;"), "isIn("],
  "a read through a helper": [walk("o = o[k.name];"), "getUnless"],
  "a write whose value is used": [walk("o = o[k] = o[k] || {};"), "setOwn("],
  "a logical assignment": [walk("o = o[k] ??= {};"), "entryOf("],
  "an optional chain": [walk("o?.[k]?.toString(); o = o?.[k] ?? o.a?.[k];"), "holderOf("],
  "two keys": ["export function put(o, a, b) { o[a][b] = 1; }", "setOwn("],
  "a count": [table("table[k] = (table[k] || 0) + 1; all.table[k]++;"), "entryOf("],
  "a literal's entry": [
    "export const f = (k) => { const t = { a: 1 }; return t[k.name] || t; };",
    /getOwn|getUnless/,
  ],
  "a table with no prototype": [
    "const seen = {}; export const has = (k) => k in seen;",
    /create\(null\)|call\(seen/,
  ],
  "a call": [table("return table[k]();"), "getMethod("],
  "a loop": ["export function f(a, b) { for (var k in a.all) b[k] = 1; return k; }", "candidate"],
};

function findingsOf(text, request) {
  const inspection = inspect(text, request);
  return { inspection, findings: audit([{ filename: request.filename, text, inspection }]) };
}

describe.each([
  ["/a.mjs", {}],
  ["/a.mjs", { lookups: "own" }],
  ["/a.ts", {}],
])("in %s with %j", (filename, options) => {
  test.each(Object.entries(FORMS))("%s is a defence", (_, [text, form]) => {
    const request = { filename, options };
    const { inspection, findings } = findingsOf(text, request);
    expect(findings).not.toEqual([]);
    const sites = inspection.sites.filter(({ status }) => status === "guarded");
    const { edits } = new (loadMender().Mender)(text, inspection, request).plan(sites);
    const mended = editText(text, edits);
    expect(mended).toMatch(form);
    expect(findingsOf(mended, request).findings.map(({ message }) => message)).toEqual([]);
  });
});
