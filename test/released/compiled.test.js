// Each folder is named after a release's commit. It has one source, and what that release compiled it to.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const vm = require("node:vm");
const { reprint } = require("../../fixtures/harness/reprint");
const { BUNDLERS, bundled } = require("../support/bundlers");
const { twins } = require("../support/twins");

const sampleOf = (release, name) =>
  readFileSync(join(__dirname, release, `${name}.js.txt`), "utf8");
const RELEASES = ["f2bc35d", "3d929c4"];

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

describe.each(RELEASES)("compiled by %s", (release) => {
  const sample = (name) => sampleOf(release, name);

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
});

test("the forms that only 3d929c4 has run against today's runtime", () => {
  const more = 'everything = () => first.more({}, { k: "toString" });';
  const { result } = run(sampleOf("3d929c4", "import"), "var first = everything;", more);
  expect(result).toBe("undefined,boolean,boolean,undefined,undefined,function");
});

test.each(BUNDLERS)("%s bundles old code beside new", async (bundler) => {
  const project = bundled(bundler, {
    "node_modules/old/index.js": sampleOf("3d929c4", "import"),
    "node_modules/older/index.js": sampleOf("f2bc35d", "import"),
    "src/vendored.cjs": sampleOf("f2bc35d", "import"),
    "src/kept.cjs": sampleOf("3d929c4", "import"),
    "src/current.cjs": sampleOf("3d929c4", "source"),
    "src/main.js": `
      import old from "old";
      import older from "older";
      import kept from "./kept.cjs";
      import vendored from "./vendored.cjs";
      import current from "./current.cjs";
      console.log("[" + [old, older, kept, vendored, current].map((everything) => ${CALL}) + "]");`,
  });
  expect(await project.buildAndRun()).toEqual(Array(5).fill(GUARDED));
});
