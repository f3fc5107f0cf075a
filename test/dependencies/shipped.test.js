// The pins that come with ownkey, against the real packages.
const { readFileSync } = require("node:fs");
const { loadOptions } = require("ownkey/config");
const { inspect, loadConfig, requestFor } = require("../../dist/core/src");
const { readPins } = require("../../dist/core/src/dependencies/pins");
const { Project } = require("../support/project");
const { nodeBinary, root, testbedPath } = require("../support/testbed");
const { PATHVAL } = require("./install");
const { REFLECTION } = require("./reflection");

const PINS = readPins(`${root}/packages/core/src/dependencies/ownkey-pins.json`);

describe("under the hook", () => {
  const packages = [...new Set(PINS.map((pin) => `${pin.package}{,-[0-9]*}`))];
  const project = new Project({ "ownkey.config.json": { packages } }).link("ownkey");

  test.each(Object.entries(REFLECTION))("%s sees constructor", async (release, program) => {
    const file = `${release.replace("/", " ")}.cjs`;
    project.write({ [file]: program });
    const result = await project.run(nodeBinary(24), ["--import", "ownkey/register", file]);
    expect(result).toMatchObject({ status: 0, stderr: expect.not.stringContaining("unguarded") });
  });
});

/** The real file, as the only one of a package. */
const utils = readFileSync(testbedPath("@jest/expect-utils/build/index.js"), "utf8");
const installed = (folder, text = utils, file = "build/index.js") => ({
  [`node_modules/${folder}/package.json`]: { name: "@jest/expect-utils", main: file },
  [`node_modules/${folder}/${file}`]: text,
});

function pinnedIn(files, packages = ["*"]) {
  const project = new Project({ ...files, "ownkey.config.json": { packages } });
  const [file, text] = Object.entries(files)[1];
  const { sites } = inspect(text, requestFor(loadConfig(project.dir), project.path(file)));
  return sites.filter(({ setBy }) => setBy === "ownkey").map(({ construct }) => construct);
}

test.each([
  ["under an alias", installed("alias")],
  ["when code is added above", installed("a", `\nvar added = 1;\n${utils}`)],
  ["when the layout changes", installed("a", utils.replace(/^ +/gm, "\t"))],
  ["in a chunk with a hash in its name", installed("a", utils, "build/index.B5-1nV_x.js")],
])("the pins hold %s", (_name, files) => {
  expect(pinnedIn(files)).toEqual(["read", "read"]);
});

test.each([
  ["a package that is named in full", installed("a"), ["a"]],
  ["another file", installed("a", utils, "build/other.js"), ["*"]],
  ["the same line among other code", installed("a", "const newObject = object[prop];"), ["*"]],
  ["another package", { ...installed("a"), "node_modules/a/package.json": { name: "a" } }, ["*"]],
])("they leave %s guarded", (_name, files, packages) => {
  expect(pinnedIn(files, packages)).toEqual([]);
});

test("each is at a read or an `in` test, so none lets a write through", () => {
  for (const { site } of PINS) {
    expect(site.code[1]).toMatch(/^[\w$.]+( in |\](?!\s*[-+*/|&?]*=[^=]))/);
  }
});

test("loadOptions() hands them to the Babel and SWC plugins", () => {
  const project = new Project({ ...PATHVAL, "ownkey.config.json": { packages: ["*"] } });
  expect(loadOptions({ cwd: project.dir }).sites).toEqual([
    { file: project.path("node_modules/pathval/index.js"), line: 53, column: 10, lookups: "off" },
  ]);
});
