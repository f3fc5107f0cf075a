// stored/ has a file of each released format, as that release wrote or read it. check.test.js opens baseline 1.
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

test("version 1 pins still apply, and a version 2 baseline accepts just what it did", () => {
  const p = project({
    "ownkey.config.json": { packages: ["lib"] },
    "ownkey-pins.json": stored("pins-1.json"),
    "ownkey-baseline.json": stored("baseline-2.json"),
    "node_modules/lib/package.json": { name: "lib", version: "1.2.3" },
    "node_modules/lib/index.js": lines(
      "module.exports = function (o) {",
      "  for (var k in o) return k;",
      "};",
    ),
    "app.js": lines(
      'console.log(require("lib")(Object.create({ theme: "dark" })));',
      "// ownkey: off",
      "Object.assign({}, {}).hasOwnProperty(process.argv[0]);",
    ),
    "web/ownkey.config.json": { mode: "report" },
    "web/a.js": lines("a[b];"),
  });
  expect(p.node(["--require", require.resolve("ownkey/register"), "app.js"]).stdout).toBe(
    "theme\n",
  );
  expect(p.ownkey("check").stdout).toContain("Passed: 3 opt-outs, 3 in the baseline.\n");
  p.ownkey("check --update");
  expect(p.read("ownkey-baseline.json")).toBe(stored("baseline-2.json"));
});
