// The runner, on a small suite that is laid out as test262 is.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { applyIntended } = require("./intended");

const header = (yaml = "description: a test") => `/*---\n${yaml}\n---*/\n`;
const negative = (phase, type) => header(`negative:\n  phase: ${phase}\n  type: ${type}`);
const SITE = 'var o = { a: 1 }, k = "a", hidden = "toString"; o[k];\n';
const RELIES = `${SITE}check(o[hidden]);`;
const IS_STRICT = "(function () { return !this; })()";

const HARNESS = {
  "assert.js": 'function check(value) { if (!value) throw new Error("check failed"); }',
  "sta.js": "",
  "doneprintHandle.js": `function $DONE(error) {
    print(error ? "Test262:AsyncTestFailure" : "Test262:AsyncTestComplete");
  }`,
  "inherits.js": "function inherits(o, k) { return k in o; }",
};

/** By path: the outcome, and the text. */
const TESTS = {
  "plain.js": ["unchanged", `${header()}check(false);`],
  "guarded.js": ["passed", `${header()}${SITE}check(o[k] === 1);`],
  "include.js": [
    "passed",
    `${header("includes: [inherits.js]")}${SITE}check(inherits(o, hidden));`,
  ],
  "only-strict.js": ["passed", `${header("flags: [onlyStrict]")}${SITE}check(${IS_STRICT});`],
  "raw.js": ["passed", `${header("flags: [raw]")}${SITE}if (this.check || ${IS_STRICT}) throw 1;`],
  "throws.js": ["passed", `${negative("runtime", "TypeError")}${SITE}null[k];`],
  "invalid.js": ["rejected", `${negative("parse", "SyntaxError")}o[k`],
  "invalid-regexp.js": ["passed", `${negative("parse", "SyntaxError")}${SITE}/(/;`],
  "wrong.js": ["engine", `${header()}${SITE}check(false);`],
  "unparsed.js": ["hostRefuses", `${header()}${SITE}let a; let a;`],
  "text.js": ["hostBreaks", `${header()}${SITE}check(String(function(){}) === "function(){}");`],
  "relies.js": ["fault", `${header()}${RELIES}`],
  "relies-if-strict.js": ["fault", `${header()}${SITE}check(!${IS_STRICT} || o[hidden]);`],
  "throws-no-more.js": ["fault", `${negative("runtime", "TypeError")}${SITE}o[hidden] && null.a;`],
  "bad-comment.js": ["fault", `${header()}// ownkey: nonsense\n${SITE}`],
  "async/done.js": ["passed", `${header("flags: [async]")}${SITE}Promise.resolve().then($DONE);`],
  "async/stalls.js": ["fault", `${header("flags: [async]")}${SITE}if (o[hidden]) $DONE();`],
  "module/awaits.js": ["passed", `${header("flags: [module]")}${SITE}check(await o[k] && !this);`],
  "module/imports.js": ["fault", `${header("flags: [module]")}import "./relies_FIXTURE.js";`],
  "module/loads.js": [
    "fault",
    `${header("flags: [async]")}import("./relies_FIXTURE.js").then(() => $DONE(), $DONE);`,
  ],
  "statements/for-in/S12.6.4_A6.js": ["intended", `${header()}${RELIES}`],
};

let checkout;
const run = (...args) =>
  spawnSync(process.execPath, [join(__dirname, "main.js"), ...args], { encoding: "utf8" });

beforeAll(() => {
  checkout = fs.mkdtempSync(join(tmpdir(), "ownkey-suite-"));
  const write = (path, text) => {
    fs.mkdirSync(dirname(join(checkout, path)), { recursive: true });
    fs.writeFileSync(join(checkout, path), text);
  };
  for (const [name, text] of Object.entries(HARNESS)) write(`harness/${name}`, text);
  for (const [path, [, text]] of Object.entries(TESTS)) write(`test/language/${path}`, text);
  write("test/language/module/relies_FIXTURE.js", RELIES);
});

afterAll(() => fs.rmSync(checkout, { recursive: true }));

test("finds the outcome of each test, and fails on a fault", () => {
  const json = join(checkout, "outcomes.json");
  const { status, stdout } = run(checkout, "--twin", "babel", "--jobs", "1", "--json", json);
  const results = JSON.parse(fs.readFileSync(json, "utf8")).twins.babel;
  expect(Object.fromEntries(results.map(({ path, outcome }) => [path, outcome]))).toEqual(
    Object.fromEntries(Object.entries(TESTS).map(([path, [outcome]]) => [path, outcome])),
  );
  expect(stdout).toContain('FAULT relies.js: "runtime: Error: check failed"');
  expect(status).toBe(1);
});

test("succeeds when neither twin breaks a test", () => {
  const { status, stdout } = run(checkout, "--only", "guarded", "awaits", "--jobs", "1");
  expect(stdout.match(/^\w+: 2 tests$| 2 {2}Pass transformed$/gm)).toHaveLength(4);
  expect(status).toBe(0);
});

test("a test that is listed as changed, but passes, is a fault", () => {
  const list = [{ rule: "a rule", tests: ["a.js"] }];
  const [result] = applyIntended([{ path: "a.js", outcome: "passed" }], list);
  expect(result.outcome).toBe("fault");
});

test.each([
  [() => [__dirname], "is not a checkout of test262: it has no test/language."],
  [() => [checkout, "--only", "nothing"], "No test's path contains nothing."],
  [() => [checkout, "--jobs", "0"], "It must be a whole number"],
])("refuses bad arguments (%#)", (args, message) => {
  const { status, stderr } = run(...args());
  expect(stderr).toContain(message);
  expect(status).not.toBe(0);
});
