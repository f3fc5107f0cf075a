const { findingsIn } = require("./support");

test("a finding has its position, its flow, a harmful input and the sites to guard", () => {
  const text = [
    "export function set(object, path, value) {",
    '  const keys = path.split(".");',
    "  const last = keys.pop();",
    "  for (const key of keys) {",
    '    if (key === "__proto__") return;',
    "    if (!object[key]) object[key] = {};",
    "    object = object[key];",
    "  }",
    "  object[last] = value;",
    "}",
  ].join("\n");
  const [finding, ...others] = findingsIn(text);
  const code = ({ start, end }) => text.slice(start, end);

  expect(others).toEqual([]);
  expect(finding).toMatchObject({
    rule: "pollution",
    rank: "high",
    file: "/p/index.js",
    line: 7,
    column: 21,
    endLine: 7,
    endColumn: 24,
    input: 'the path "constructor.prototype.polluted"',
    origin: { kind: "parameter", note: "the key comes from the parameter `path`" },
  });
  expect([finding.read, finding.write, finding.partialDefence].map(code)).toEqual([
    "object[key]",
    "object[last]",
    'key === "__proto__"',
  ]);
  expect(finding.steps.map(({ line }) => line)).toEqual([1, 2, 4, 7, 7, 9]);
  expect(finding.sites.map(({ site }) => `${site.line} ${site.construct}`)).toEqual([
    "7 read",
    "6 read",
    "6 write",
    "9 write",
  ]);
});

test("the other rules", () => {
  const text = `export function count(words, from) {
    const counts = {}, list = [1];
    for (const word of words) counts[word] = (counts[word] || 0) + 1;
    for (const key in from) counts[key] = from[key];
    for (const index in list) use(index);
  }`;
  expect(findingsIn(text).map(({ rule, rank, line }) => [rule, rank, line])).toEqual([
    ["dictionary", "medium", 3],
    ["loop", "high", 5],
    ["loop", "medium", 4],
  ]);
});
