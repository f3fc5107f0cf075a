// stored/ has a file of each released format, as that release wrote or read it. check.test.js opens the baseline.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { lines, project } = require("./project");

const stored = (name) => readFileSync(join(__dirname, "stored", name), "utf8");
const APP = lines(
  'const o = Object.create({ theme: "dark" });',
  "for (const k in o) console.log(k);",
);

test("a version 1 report still pins", () => {
  const p = project({ "app.js": APP, "old.jsonl": stored("report-1.jsonl") });
  expect(p.ownkey("pin old.jsonl").status).toBe(0);
  expect(p.unreasoned("app.js")).toContain("// ownkey: loops=inherited\nfor (const k in o)");
});

test("a version 1 config still applies", () => {
  const files = { "app.js": APP, "vendor/a.js": "a[b];", "legacy/a.js": "a[b];" };
  const p = project({ ...files, "ownkey.config.json": stored("config-1.json") });
  const { totals } = JSON.parse(p.ownkey("scan --format json").stdout);
  expect(totals).toMatchObject({ files: 2, guarded: 1, optedOut: 1 });
});
