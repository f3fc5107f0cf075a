const { findingsIn } = require("./support");

test.each([
  ["const list = from.split(','); for (const i in list) use(i);", ["high"]],
  ["for (const key in from) to[key] = from[key];", ["medium"]],
  ["for (const key in from) use(key);", ["low"]],
  ["for (const key in from) if (to.hasOwnProperty(key)) use(key);", ["low"]],
  ["for (const key in from) if (Object.hasOwn(from, key)) to[key] = from[key];", []],
  ["for (key in from) { log(); if (!{}.hasOwnProperty.call(from, key)) continue; use(key); }", []],
  ["for (const key in from) if (has(from, key)) use(key);", []],
  ["const bare = Object.create(null); for (const key in bare) use(key);", []],
])("%s", (body, ranks) => {
  const files = {
    "a.js": `import { has } from "./has"; export function f(from, to) { ${body} }`,
    "has.js": "export const has = (o, k) => Object.prototype.hasOwnProperty.call(o, k);",
  };
  expect(findingsIn(files, "loop").map(({ rank }) => rank)).toEqual(ranks);
});

test("a loop's finding spans its head", () => {
  const [finding] = findingsIn("\ufefffor (const key in from)\n  to[key] = 1;");
  expect(finding).toMatchObject({ line: 1, column: 1, endLine: 1, endColumn: 23 });
  expect(finding.write).toMatchObject({ line: 2, column: 3, endColumn: 10 });
});
