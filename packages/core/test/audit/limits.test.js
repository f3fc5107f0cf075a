const { execFileSync } = require("node:child_process");
const { findingsIn } = require("./support");

const many = (count, part) => Array.from({ length: count }, (_, index) => part(index)).join("");

test.each([
  ["lookups", `o${"[k]".repeat(1000)} = 1;`],
  ["a sum", `o[k${" + k".repeat(1000)}][k] = 1;`],
  ["branches", `${many(1000, (index) => `if (k == ${index}) use(); else `)} o[k][k] = 1;`],
  ["functions", `${"(() => {".repeat(100)} o[k][k] = 1; ${"})()".repeat(100)}`],
  ["statements", `${many(1000, (index) => `if (k.length > ${index}) use(k);`)} o[k][k] = 1;`],
])("finds a write in a long chain of %s", (_, body) => {
  expect(findingsIn(`export function f(o, k) { ${body} }`, "pollution")).not.toEqual([]);
});

test("a chain that is too long to read is refused by name", () => {
  expect(() => findingsIn(`o${"[k]".repeat(30_000)} = 1;`)).toThrow(/index\.js.*nested too deeply/);
});

test("each of a helper's many callers is followed", () => {
  const callers = many(100, (index) => `export const f${index} = (o, a, b) => put(o[a], b);\n`);
  expect(findingsIn(`function put(o, k) { o[k] = 1; }\n${callers}`)).toHaveLength(100);
});

test.each([
  ["a helper that never ends", "function check(k) { while (true) k += k; }"],
  [
    "helpers that call each other",
    "function check(k) { return again(k); } function again(k) { return check(k); }",
  ],
  ["names that stand for each other", "var check = other, other = check;"],
  ["a pattern that would backtrack for ever", "const check = (k) => /(.*){60}x/.test(k);"],
  ["a pattern with many choices", "const check = (k) => /(.|.|.|.|.|.|.|.|.|.)+x/.test(k);"],
  [
    "a list that doubles",
    "function check(k) { let all = [k]; for (;;) all = [...all.concat(all), all]; }",
  ],
  ["a search of a huge list", "const check = (k) => [k].indexOf.call({ length: 9e15 }, k) > 0;"],
  [
    "code that would do harm if it ran",
    'const check = (k) => k.constructor.constructor("process.exit(1)")();',
  ],
  ["a file that imports itself", 'import { check } from "./index.js"; export { check };'],
])("gets past %s", (_, top) => {
  const text = `${top} export function f(o, a, b) { if (check(a)) return; o[a][b] = 1; }`;
  expect(findingsIn(text, "pollution")).toHaveLength(1);
});

test("a compile does not load the analysis", () => {
  const script = `const { compile } = require(${JSON.stringify(require.resolve("../../../../dist/core/src"))});
    const { code } = compile("o[k];", { filename: "/a.js", options: {}, compiler: "babel" });
    console.log(JSON.stringify([code, Object.keys(require.cache).filter((name) => /src.audit./.test(name))]));`;
  const [code, loaded] = JSON.parse(execFileSync(process.execPath, ["-e", script]));
  expect(code).toContain("ownkey");
  expect(loaded).toEqual([expect.stringMatching(/index\.js$/)]);
});
