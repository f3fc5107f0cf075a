// The SARIF of each command, against Microsoft's copy of the schema and what GitHub requires.
const { readFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");
const { lines, project } = require("../../packages/cli/test/project");
const { COUNTER, LOOP, SETTER, setterWith } = require("../../packages/cli/test/risky");
const { testbedPath, testbedRequire } = require("../support/testbed");

const tool = testbedPath("@microsoft/sarif-multitool-ts");
const schema = JSON.parse(readFileSync(`${tool}/assets/sarif-2.1.0.schema.json`, "utf8"));
const ajv = new (testbedRequire("ajv/dist/2020"))({ strict: false, unicodeRegExp: false });
const validate = testbedRequire("ajv-formats")(ajv).compile(schema);

const someText = { text: expect.stringMatching(/^.{1,1024}$/) };
const number = expect.any(Number);
const REGION = { startLine: number, startColumn: number, endLine: number, endColumn: number };

/** Returns the log's one run. */
function checked({ stdout }) {
  const log = JSON.parse(stdout);
  expect(validate(log) ? [] : validate.errors).toEqual([]);
  const [run] = log.runs;
  for (const rule of run.tool.driver.rules) {
    expect(rule).toMatchObject({
      shortDescription: someText,
      fullDescription: someText,
      help: someText,
      defaultConfiguration: { level: expect.stringMatching(/^(error|warning|note)$/) },
    });
  }
  for (const result of run.results) {
    expect(run.tool.driver.rules.map(({ id }) => id)).toContain(result.ruleId);
    expect(result).toMatchObject({
      message: someText,
      locations: [{ physicalLocation: { region: REGION } }],
      partialFingerprints: { primaryLocationLineHash: expect.stringMatching(/^[\da-f]+:\d+$/) },
    });
  }
  return run;
}

const placeOf = ({ physicalLocation: { artifactLocation, region } }) =>
  `${artifactLocation.uri} ${Object.values(region).join(" ")}`;

test("scan gives each rule, with paths from the top of the repository", () => {
  const p = project({
    ".git/HEAD": "",
    "app/ownkey.config.json": { packages: ["*"], overrides: [{ files: "old.js", mode: "report" }] },
    "app/a.js": lines("o[key], o[+n];", "// ownkey: loops=inherited", "for (k in a", ".b);"),
    "app/b.js": "/* ownkey: off */ o[k];",
    "app/bad.js": "(",
    "app/c.mdx": "{o[k]}",
    "app/old.js": "o[k];",
    "app/node_modules/x/package.json": {},
    "app/node_modules/x/index.js": "o[k] (",
  });
  const run = checked(p.ownkey("scan --format sarif --all", { cwd: "app" }));
  expect(run.results.map(({ ruleId, locations }) => `${ruleId} ${placeOf(locations[0])}`)).toEqual([
    "guarded app/a.js 1 3 1 6",
    "proven app/a.js 1 11 1 13",
    "relaxed app/a.js 3 1 4 3",
    "opted-out app/b.js 1 21 1 22",
    "report-only app/old.js 1 3 1 4",
    "unguarded-file app/node_modules/x/index.js 1 1 1 1",
  ]);
  expect(run.originalUriBaseIds.SRCROOT.uri).toBe(`${pathToFileURL(p.dir)}/`);
  const notices = run.invocations[0].toolExecutionNotifications;
  expect(notices.map(({ level }) => level)).toEqual(["error", "note"]);
});

test("a fingerprint is the one that GitHub would work out", () => {
  const block = `o[k]; // ${"é😀 ".repeat(40)}`;
  const files = { "a.js": lines(block, "\to [ k ]", block, "o[k]"), "b.js": "o[k]\r\n\r\no[k]" };
  const p = project(files);
  const { results } = checked(p.ownkey("scan --format sarif --all"));
  const script = `
    import { computeRollingHashes } from "${pathToFileURL(testbedPath("@microsoft/sarif/dist/index.js"))}";
    const texts = ${JSON.stringify(Object.values(files))};
    console.log(JSON.stringify(texts.map((text) => Object.fromEntries(computeRollingHashes(text)))));`;
  const [a, b] = JSON.parse(p.node(["--input-type=module", "-e", script]).stdout);
  const hashes = results.map((each) => each.partialFingerprints.primaryLocationLineHash);
  expect(hashes).toEqual([a[1], a[2], a[3], a[4], b[1], b[3]]);
  expect(a[3]).toBe(a[1].replace(":1", ":2"));
});

test("audit gives each finding with its steps, and accepted ones only with --all", () => {
  const p = project({
    ".git/HEAD": "",
    "app/a.js": SETTER,
    "app/b.js": COUNTER + LOOP,
    "app/c.js": setterWith("// ownkey-accept pollution: ours"),
    "app/d.js": "exports.set = (o, a, b, v) => (o[a /*{0}*/][b] = v);",
  });
  const audit = (flags) => checked(p.ownkey(`audit --format sarif${flags}`, { cwd: "app" }));
  const { results } = audit("");
  expect(results.map(({ ruleId, level }) => `${ruleId} ${level}`)).toEqual([
    "pollution error",
    "pollution error",
    "dictionary warning",
    "loop note",
  ]);
  const steps = results[0].codeFlows[0].threadFlows[0].locations.map(({ location }) => location);
  expect([steps[0], results[0].locations[0], steps.at(-1)].map(placeOf)).toEqual([
    "app/a.js 1 39 1 43",
    "app/a.js 4 43 4 46",
    expect.stringMatching(/^app\/a\.js 5 3 5 /),
  ]);
  // Neither a link nor a placeholder.
  expect(results[1].message.text).toContain("o\\[a /*{{0}}*/\\]\\[b\\]");
  expect(audit(" --all").results.flatMap(({ suppressions = [] }) => suppressions)).toEqual([
    { kind: "inSource", justification: "ours" },
  ]);
});
