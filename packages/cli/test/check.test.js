const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { ENCODINGS, lines, project } = require("./project");

const ONLY_THE_CONFIG =
  "This describes the config. To see what a build or a process really guards, run ownkey verify.";
const BASELINE = "ownkey-baseline.json";
const LOOP = lines("// ownkey: loops=inherited", "for (const k in defaults) use(k);");
const READ = lines("// ownkey: off", "table[name];");

function accepted(files) {
  const p = project(files);
  expect(p.ownkey("check --update").status).toBe(0);
  return p;
}

test("needs a baseline, and --update writes a versioned one", () => {
  const p = project({ "src/a.js": READ + LOOP, "src/b.js": "a[b]" });
  expect(p.ownkey("check")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--update"),
  });
  expect(p.ownkey("check --update").stdout).toBe(`Wrote ${BASELINE} with 2 opt-outs.\n`);
  expect(JSON.parse(p.read(BASELINE))).toEqual({
    version: 2,
    config: { loops: "own", lookups: "inherited", include: [], exclude: [], packages: [] },
    // The hashes are part of the format: a release that changes them breaks every baseline.
    files: { "src/a.js": ["lookups=off d29655696b142a50", "loops=inherited 2a51e88cb384d97f"] },
  });
  expect(p.ownkey("check")).toEqual({
    status: 0,
    stdout: lines("Passed: 2 opt-outs, 2 in the baseline.", ONLY_THE_CONFIG),
    stderr: "",
  });
});

test("a version 1 baseline, which lists no calls of built-in methods, still passes", () => {
  const calls = lines("// ownkey: off", "Object.assign(a, b).hasOwnProperty(c);");
  const p = project({ "src/a.js": READ + LOOP + calls, "lib/b.js": calls });
  p.write(BASELINE, readFileSync(join(__dirname, "stored/baseline-1.json"), "utf8"));
  expect(p.ownkey("check").stdout).toContain("Passed: 2 opt-outs, 2 in the baseline.\n");

  expect(p.ownkey("check src --update").stdout).toContain("with 6 opt-outs. It had 2.");
  expect(p.ownkey("check").stdout).toContain("Passed: 6 opt-outs, 6 in the baseline.\n");
  p.write("lib/b.js", calls + calls);
  expect(p.ownkey("check").status).toBe(1);
});

test("moved lines change neither the verdict nor the baseline", () => {
  const p = accepted({ "a.js": READ + LOOP });
  const before = p.read(BASELINE);
  p.write("a.js", `more[code];\nfunction f() {\n${(LOOP + READ).replace(/^/gm, "  ")}}`);
  expect(p.ownkey("check").status).toBe(0);
  p.ownkey("check --update");
  expect(p.read(BASELINE)).toBe(before);
});

test.each([
  ["moved to another file", { "a.js": READ, "b.js": LOOP }],
  ["edited", { "a.js": READ.replace("table", "map") + LOOP }],
  ["tightened", { "a.js": READ + LOOP, "c.js": LOOP.replace("defaults", "c") }],
  ["around a site that is proven safe", { "b.js": "// ownkey: off\nlist[+index];" }],
  ["that is stricter than the project", { "b.js": "// ownkey: lookups=own\na[b];" }],
])("passes an opt-out %s", (_, files) => {
  const p = accepted({ "a.js": READ + LOOP, "c.js": "// ownkey: off\nfor (const k in c) use(k);" });
  Object.entries(files).forEach(([name, text]) => p.write(name, text));
  expect(p.ownkey("check").status).toBe(0);
});

test.each([
  [
    "one more comment",
    { "a.js": READ.replace("table", "x") + READ + LOOP },
    "a.js:2:3: new opt-out, lookups=off from a comment.",
  ],
  ["a copy in another file", { "0.js": LOOP }, "0.js:2:1: new opt-out, loops=inherited"],
  [
    "a looser comment",
    { "a.js": READ + LOOP.replace("inherited", "off") },
    "a.js:4:1: new opt-out, loops=off",
  ],
  [
    "one more site under a comment",
    { "a.js": READ.replace(";", ",\n  b[c];") + LOOP },
    "a.js:3:5: new opt-out",
  ],
  ["a file comment", { "b.js": "// ownkey-file: off\na[b];" }, "b.js:2:3: new opt-out"],
  [
    "an override",
    { "ownkey.config.json": { overrides: [{ files: "b.js", lookups: "off" }] } },
    "b.js:1:3: new opt-out, lookups=off from the config's",
  ],
  [
    "a looser project",
    { "ownkey.config.json": { lookups: "off" } },
    '"lookups" went from "inherited" to "off"',
  ],
  ["an exclusion", { "ownkey.config.json": { exclude: "b.js" } }, '"exclude" now has "b.js"'],
  [
    "a narrower inclusion",
    { "ownkey.config.json": { include: "a.js" } },
    '"include" no longer has all files',
  ],
])("fails on %s", (_, files, message) => {
  const p = accepted({ "a.js": READ + LOOP, "b.js": "a[b];" });
  Object.entries(files).forEach(([name, text]) => p.write(name, text));
  const { status, stdout } = p.ownkey("check");
  expect(status).toBe(1);
  expect(stdout.split("\n")).toEqual([
    expect.stringContaining(message),
    expect.stringMatching(/^Failed/),
    ONLY_THE_CONFIG,
    "",
  ]);
});

test("a gain is kept by --update", () => {
  const p = accepted({ "a.js": READ + LOOP });
  p.write("a.js", READ);
  expect(p.ownkey("check")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("keep the gain"),
  });
  p.ownkey("check --update");
  p.write("a.js", READ + LOOP);
  expect(p.ownkey("check").status).toBe(1);
});

test("a part of the project can be checked and updated, from any folder", () => {
  const p = accepted({ "ownkey.config.json": {}, "x/a.js": READ, "y/a.js": LOOP });
  p.write("x/a.js", READ + LOOP);
  expect(p.ownkey("check y").status).toBe(0);
  expect(p.ownkey("check x").status).toBe(1);
  expect(p.ownkey("check", { cwd: "y" }).status).toBe(1);
  expect(p.ownkey("check . --update", { cwd: "x" }).stdout).toContain("3 opt-outs");
  expect(p.ownkey("check").status).toBe(0);
});

test("a file that does not parse fails the check, and leaves the baseline alone", () => {
  const p = accepted({ "a.js": READ });
  const before = p.read(BASELINE);
  p.write("a.js", `${READ}(`);
  for (const args of ["check", "check --update"]) {
    expect(p.ownkey(args)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("a.js:3:2"),
    });
  }
  expect(p.read(BASELINE)).toBe(before);
});

test("a check of no file at all does not pass", () => {
  const { status, stderr } = project({ "a.js": READ }).ownkey("check --update --include typo");
  expect([status, stderr]).toEqual([2, expect.stringContaining("no file to check")]);
});

test("source and baseline may be saved in any way", () => {
  const p = accepted({ "é/__proto__.js": READ + LOOP });
  const baseline = p.read(BASELINE);
  for (const save of Object.values(ENCODINGS)) {
    p.write(BASELINE, save(baseline));
    p.write("é/__proto__.js", save(READ + LOOP));
    expect(p.ownkey("check").stdout).toContain("Passed: 2 opt-outs, 2 in the baseline.\n");
  }
});

test.each([
  ['{"version":3}', "has version 3, and this release reads versions 1 to 2. Upgrade ownkey."],
  ['{"name":"app"}', "has no version"],
  ['{"version":1}', 'not a baseline: "config" must have'],
  ["{\n<<<<<<< HEAD", "other.json:2:1: not valid JSON"],
])("refuses to use or replace %j", (text, message) => {
  const p = project({ "other.json": text });
  const { status, stderr } = p.ownkey("check --baseline other.json --update");
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(p.read("other.json")).toBe(text);
});

describe("report mode guards nothing", () => {
  const FILES = { "src/a.js": READ + LOOP, "src/b.js": "a[b], a[+b];" };
  const REPORT = { overrides: [{ files: "b.js", mode: "report" }] };

  test.each([{ mode: "report" }, REPORT])(
    "so check fails under %j, with a baseline of any version",
    (config) => {
      const p = accepted(FILES);
      p.write("old.json", readFileSync(join(__dirname, "stored/baseline-1.json"), "utf8"));
      p.write("ownkey.config.json", config);
      const stdout = expect.stringContaining(
        "b.js:1:3: new opt-out, mode=report, which guards nothing.",
      );
      expect(p.ownkey("check")).toMatchObject({ status: 1, stdout });
      expect(p.ownkey("check --baseline old.json")).toMatchObject({ status: 1, stdout });
    },
  );

  test("but it can be accepted, and enforcing is then a gain", () => {
    const p = accepted({ ...FILES, "ownkey.config.json": { mode: "report" } });
    expect(p.ownkey("check").stdout).toContain("Passed: 4 opt-outs, 4 in the baseline.\n");
    p.write("ownkey.config.json", REPORT);
    expect(p.ownkey("check").stdout).toContain("Passed: 3 opt-outs, 4 in the baseline. Run");
  });
});
