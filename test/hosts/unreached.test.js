// A package that `packages` selects is guarded, or is named in a warning.
const { bundled, BUNDLERS } = require("../support/bundlers");
const { Project } = require("../support/project");
const { commonJsProbe, dependencies, GUARDED } = require("../support/sources");
const { bunBinary, testbedPath } = require("../support/testbed");

const files = {
  ...dependencies,
  "ownkey.config.json": { packages: ["{old,inner}"] },
  "node_modules/other/package.json": { name: "other", dependencies: { inner: "1" } },
  "node_modules/inner/package.json": { name: "inner" },
  "node_modules/inner/index.js": commonJsProbe,
  "src/main.js": `import old from "old"; import "node:fs"; import("other"); console.log(JSON.stringify(old));`,
};

/** The packages that a command names. */
async function namedBy(project, args, command = process.execPath) {
  const { status, stderr } = await project.run(command, args);
  if (status !== 0) throw new Error(stderr);
  const lists = [...stderr.matchAll(/^ownkey: these packages are not guarded, .*?: (.*?)\. /gm)];
  return lists.flatMap(([, list]) => list.split(", ")).sort();
}

test.each(BUNDLERS)("%s names its externals, and what they load", async (bundler) => {
  const project = bundled(bundler, files);
  const named = await namedBy(project, project.buildArguments({ external: ["other"] }));
  expect([named, await project.json(["out/bundle.cjs"])]).toEqual([["inner"], GUARDED]);
});

test.each([
  ["esbuild", `(await import("esbuild")).build`, "entryPoints", process.execPath],
  ["bun", "Bun.build", "entrypoints", bunBinary],
])('%s names all under packages: "external"', async (name, build, entries, command) => {
  const project = new Project(files).link("ownkey", "esbuild").write({
    "build.mjs": `import ownkey from "ownkey/${name}";
      await ${build}({ ${entries}: ["src/main.js"], bundle: true, platform: "node", target: ${name === "bun" ? '"node"' : '"esnext"'},
        outdir: "dist", packages: "external", plugins: [ownkey()] });`,
  });
  expect(await namedBy(project, ["build.mjs"], command)).toEqual(["inner", "old"]);
});

const BABEL_CONFIG = { "babel.config.json": { plugins: [["ownkey/babel", { config: true }]] } };

test("Babel alone names what its files import", async () => {
  const project = new Project({ ...files, ...BABEL_CONFIG }).link("ownkey", "@babel/core");
  const args = [testbedPath("@babel/cli/bin/babel.js"), "src", "--out-dir", "dist"];
  expect(await namedBy(project, args)).toEqual(["inner", "old"]);
});

test("Jest names what it does not transform, and is quiet about what it has cached", async () => {
  const spec = (name) => ({
    "a.test.js": `test("${name}", () => void [require("old"), require("other")]);`,
  });
  const project = new Project({ ...files, ...BABEL_CONFIG, ...spec("first"), "package.json": {} });
  const jest = [
    testbedPath("jest/bin/jest.js"),
    "--cacheDirectory",
    project.link("ownkey").path("cache"),
  ];
  expect(await namedBy(project, jest)).toEqual(["inner", "old"]);

  const transformIgnorePatterns = ["/node_modules/(?!old/)"];
  project.write({ "package.json": { jest: { transformIgnorePatterns } } });
  expect(await namedBy(project, jest)).toEqual(["inner"]);
  expect(await namedBy(project.write(spec("second")), jest)).toEqual(["inner"]);
});

test.each([
  ["swcrc.js", "", ["inner", "old"]],
  ["next.config.js", "", ["inner", "old"]],
  ["next.config.js", `transpilePackages: [\n"old", 'other'],`, ["inner"]],
  ["next.config.js", `// transpilePackages: ["old"],`, ["inner", "old"]],
  ["jest.config.js", "", ["inner", "old"]],
  ["jest.config.js", `transformIgnorePatterns: ["/node_modules/(?!(inner|x)\\\\b)"],`, ["old"]],
  ["jest.config.js", "transformIgnorePatterns: [],", []],
  ["metro.config.js", "", []],
])("loadOptions() in %s with %j names %j", async (name, more, expected) => {
  const config = `module.exports = {\n${more}\nplugin: require("ownkey/config").loadOptions() };`;
  const project = new Project({ ...files, [name]: config }).link("ownkey");
  expect(await namedBy(project, [name])).toEqual(expected);
});
