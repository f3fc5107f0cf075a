// The lines that `migrate` prints are those of the tested recipes, and work when they are pasted in.
const { execFileSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Project } = require("../support/project");
const { readRecipes } = require("../support/recipes");
const { GUARDED, PROBE } = require("../support/sources");
const { root, testbedPath } = require("../support/testbed");

const NEXT_STEPS = join(root, "dist/cli/src/migrate/setup/next-steps.js");

/** What is printed in each project. One process serves them all. */
function printedIn(projects, files = []) {
  const script = `console.log(JSON.stringify(${JSON.stringify(projects.map(({ dir }) => dir))}.map((dir) => {
    process.chdir(dir);
    const files = ${JSON.stringify(files)}.map((file) => require("path").resolve(file));
    return require(${JSON.stringify(NEXT_STEPS)}).nextSteps(["npm", "test"], files).join("\\n");
  })))`;
  return JSON.parse(execFileSync(process.execPath, ["-e", script]));
}

const stepOf = (printed, name) =>
  printed.split("\n\n").find((step) => step.startsWith(`${name}: `));
const linesOf = (step) => step.match(/(?<=^ {2}).*/gm) ?? [];
/** Of a line for package.json, the script. */
const bare = (line) =>
  line.replace(/^"(?:start|test|build)": (".*")$/, (_, text) => JSON.parse(text));
const squeezed = (text) => text.replace(/"(\w+)":/g, "$1:").replace(/\s+|\]?,$/g, "");

describe("each recipe of the manual", () => {
  const recipes = Object.entries({ ...readRecipes("recipes.md"), ...readRecipes("frameworks.md") });
  const ALIASES = { MDX: "Vite", "TypeScript in Node": "Node" };

  /** The recipe's project before it had ownkey. */
  function before([name, { files, packages, command }]) {
    const plain = (text) => text.replace(/withOwnkey\((.*)\)/, "$1").replaceAll("ownkey", "other");
    const script = command
      .replace(/^node --require ownkey\/angular \S+/, "ng")
      .replace(/^.*&& | --(import|require) ownkey\/register/, "");
    return new Project({
      ...Object.fromEntries(Object.entries(files).map(([file, text]) => [file, plain(text)])),
      "package.json": {
        scripts: { [/Node$/.test(name) ? "start" : "build"]: script },
        devDependencies: Object.fromEntries(packages.map((each) => [each, "*"])),
      },
    });
  }
  const printed = printedIn(recipes.map(before));

  test.each(recipes.map(([name, recipe], index) => [name, recipe, printed[index]]))(
    "%s",
    (name, { files, command }, text) => {
      const lines = linesOf(stepOf(text, ALIASES[name] ?? name)).map(bare);
      const recipe = [...Object.values(files), command].join("\n");
      expect(lines.filter((line) => !squeezed(recipe).includes(squeezed(line)))).toEqual([]);
      const usesOf = (code) =>
        code.match(/ownkey[/ ][\w-]+|\w*(ownkey|for[RV]\w+|loadOptions)\(/gi).sort();
      expect(usesOf(lines.join("\n"))).toEqual(usesOf(recipe));
    },
  );
});

test("a test script keeps its arguments, and gets the flag that the manual gives", () => {
  const scripts = ["nyc mocha -R dot", "node --no-warnings --test test/"];
  const printed = printedIn(
    scripts.map((test) => new Project({ "package.json": { scripts: { test } } })),
  );
  expect([stepOf(printed[0], "Mocha"), stepOf(printed[1], "node:test")].flatMap(linesOf)).toEqual([
    '"test": "nyc mocha --require ownkey/register -R dot"',
    '"test": "node --import ownkey/register --no-warnings --test test/"',
  ]);
  const manual = readFileSync(join(root, "docs/recipes.md"), "utf8");
  expect(manual).toContain("mocha --require ownkey/register");
  expect(manual).toContain("node --import ownkey/register --test");
});

test("each package of a workspace gets its own lines, in the style of its config", () => {
  const project = new Project({
    "package.json": { scripts: { test: "turbo run test" } },
    "a/package.json": {
      scripts: { build: "webpack -c conf/prod.js" },
      devDependencies: { esbuild: "*" },
    },
    "a/conf/prod.js": "export default {};",
    "b/package.json": { scripts: { test: "vitest", types: "vitest -c types.mts" } },
    "b/types.mts": "",
    "b/vite.config.ts": "export default {};",
    "c/package.json": {},
    "c/rollup.config.js": 'import ownkey from "ownkey/rollup";',
    "d/package.json": {},
    "d/next.config.mjs": "const config = {};\nexport default withMdx(config);\n",
    "e/package.json": {},
    "e/next.config.js": "module.exports = {\n  basePath: '/e',\n};\n",
    "e/vite.svg": "",
  }).link("ownkey");
  const [printed] = printedIn([project], ["a/x.js", "b/src/x.js", "c/x.js", "d/x.js", "e/x.js"]);
  expect(printed.replaceAll("\\", "/").split("\n\n").slice(1)).toEqual([
    expect.stringMatching(
      /^webpack: in a\/conf\/prod\.js, .*\n {2}import ownkey from "ownkey\/webpack";/,
    ),
    expect.stringMatching(/^Vite and Vitest: in b\/vite\.config\.ts/),
    "Rollup: its set-up names ownkey already.",
    expect.stringMatching(/\n {2}export default withOwnkey\(withMdx\(config\)\);$/),
    expect.stringMatching(/at the end:\n {2}module\.exports = withOwnkey\(module\.exports\);$/),
    expect.stringMatching(/\n {2}npx ownkey verify a\/dist$/),
    expect.stringMatching(/^The manual is in node_modules\/ownkey\/docs: see recipes\.md#webpack/),
  ]);
});

test("Vitest's projects inherit no plugin, so each is said to need it", () => {
  const config = "export default { plugins: [other()], test: { projects: [] } };";
  const [printed] = printedIn([new Project({ "package.json": {}, "vitest.config.js": config })]);
  expect(stepOf(printed, "Vitest")).toMatch(/each project that lacks .*merged with the plugins/);
});

describe("a config that is missing is printed whole, and works:", () => {
  const main = { "src/index.js": `console.log(JSON.stringify(${PROBE}));` };
  const suite = { "a.test.js": `test("a", () => expect(${PROBE}).toBe("${GUARDED}"));` };
  const CASES = {
    webpack: [
      "webpack",
      main,
      [testbedPath("webpack/bin/webpack.js"), "--mode=none"],
      "dist/main.js",
    ],
    esbuild: ["esbuild src/index.js --bundle", main, ["build.mjs"], "dist/index.js"],
    Jest: ["jest", suite, [testbedPath("jest/bin/jest.js")]],
    Vitest: ["vitest", suite, [testbedPath("vitest/vitest.mjs"), "run", "--globals"]],
  };

  test.each(Object.entries(CASES))("%s", async (name, [build, files, args, output]) => {
    const project = new Project(
      { "package.json": { scripts: { build } }, ...files },
      "ownkey-paste-",
    );
    project.link("ownkey", "esbuild");
    const step = stepOf(printedIn([project])[0], name);
    project.write({ [/create ([\w.]+)/.exec(step)[1]]: linesOf(step).join("\n") });
    expect(await project.run(process.execPath, args)).toMatchObject({ status: 0 });
    if (output) expect(await project.json([output])).toBe(GUARDED);
  });
});
