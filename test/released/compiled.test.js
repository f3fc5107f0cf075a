// 0.1/ has one source, and what the first release compiled it to.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const vm = require("node:vm");
const { reprint } = require("../../fixtures/harness/reprint");
const { BUNDLERS, bundled } = require("../support/bundlers");
const { twins } = require("../support/twins");

const sample = (name) => readFileSync(join(__dirname, "0.1", `${name}.js.txt`), "utf8");

const CALL = 'JSON.stringify(everything({ __proto__: { z: 1 }, b: 1, a: 2 }, "valueOf"))';
const GUARDED = ["b,a,a,b,z", Array(5).fill("undefined").join(), false, true, "b,a,valueOf"];

/** Runs the scripts in one realm, and then calls the function that they define. */
function run(...scripts) {
  const warnings = [];
  const realm = vm.createContext({ console: { warn: (text) => warnings.push(text) } });
  const runtime = readFileSync(require.resolve("ownkey/runtime"), "utf8");
  vm.runInContext(
    `var require = (function (exports) { ${runtime}; return () => exports; })({});`,
    realm,
  );
  for (const script of scripts) vm.runInContext(script, realm);
  return { result: JSON.parse(vm.runInContext(CALL, realm)), warnings };
}

test("enforced code runs against today's runtime", () => {
  expect(run(sample("import")).result).toEqual(GUARDED);
});

test("code in report mode still behaves as its source, and reports", () => {
  const { result, warnings } = run(sample("report"));
  expect(result).toEqual(run(sample("source")).result);
  expect(warnings).toContainEqual(expect.stringContaining('everything.js:3:3: loop of "z"'));
  expect(warnings).toContainEqual(
    expect.stringContaining('everything.js:10:5: update of "valueOf"'),
  );
});

describe.each(Object.entries(twins))("[%s]", (_, twin) => {
  test.each(["inline", "import", "report"])("leaves the %s sample alone", (name) => {
    expect(reprint(twin(sample(name)), sample(name))).toBe(reprint(sample(name)));
  });

  test("a script shares its globals with an old one, whichever comes first", () => {
    const [old, current] = [sample("inline"), twin(sample("source"))];
    const keep = "var first = everything;";
    const restore = "everything = first;";
    expect(run(old, keep, current, restore).result).toEqual(GUARDED);
    expect(run(current, keep, old, restore).result).toEqual(GUARDED);
  });
});

test.each(BUNDLERS)("%s bundles old code beside new", async (bundler) => {
  const project = bundled(bundler, {
    "node_modules/old/index.js": sample("import"),
    "src/vendored.cjs": sample("import"),
    "src/current.cjs": sample("source"),
    "src/main.js": `
      import old from "old";
      import vendored from "./vendored.cjs";
      import current from "./current.cjs";
      console.log("[" + [old, vendored, current].map((everything) => ${CALL}) + "]");`,
  });
  expect(await project.buildAndRun()).toEqual([GUARDED, GUARDED, GUARDED]);
});
