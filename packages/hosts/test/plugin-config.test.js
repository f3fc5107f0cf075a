// `config` of ownkey/babel, and loadOptions() of ownkey/config.
const { transformSync } = require("@babel/core");
const { loadOptions } = require("ownkey/config");
const { loadConfig, optionsFor } = require("../../../dist/core/src");
const { Project } = require("../../../test/support/project");
const { twins } = require("../../../test/support/twins");

const NAME = "ownkey.config.json";
const SOURCE = "export default () => { for (const k in o) f(o[j]); };";

const project = new Project({
  ".git/HEAD": "",
  [NAME]: { order: "sorted", packages: ["hoisted"] },
  [`app (1)/${NAME}`]: {
    exclude: ["vendor", "!vendor/ours.js"],
    packages: ["named"],
    overrides: [
      { files: "old", mode: "report" },
      { files: "old/[id]", loops: "inherited" },
    ],
  },
  [`app (1)/deep/${NAME}`]: { lookups: "own", include: "src" },
  "app (1)/deep/src/a.js": "",
  [`ui/${NAME}`]: { lookups: "off" },
  [`node_modules/named/${NAME}`]: { lookups: "off" },
  [`node_modules/hoisted/${NAME}`]: { lookups: "off" },
});
const cwd = project.path("app (1)");

/** Each file, and the options that it must get when the build starts in `cwd`. */
const EXPECTED = Object.entries({
  "app (1)/a.js": {},
  "app (1)/vendor/a.js": undefined,
  "app (1)/vendor/ours.js": {},
  "app (1)/old/a.js": { mode: "report" },
  "app (1)/old/[id]/a.js": { mode: "report", loops: "inherited" },
  "app (1)/deep/src/a.js": { lookups: "own" },
  "app (1)/deep/a.js": undefined,
  "ui/a.js": { lookups: "off" },
  "shared/a.js": { order: "sorted" },
  "node_modules/named/a.js": {},
  "node_modules/hoisted/a.js": { order: "sorted" },
  "node_modules/other/a.js": undefined,
}).map(([name, options]) => [project.path(name), options]);

const environment = { ...process.env };
afterEach(() => (process.env = { ...environment }));

const withBabel = (filename, options) =>
  transformSync(SOURCE, { cwd, filename, plugins: [[require("ownkey/babel"), options]] }).code;

test("each file takes its nearest config, but none inside node_modules", () => {
  const config = loadConfig(cwd);
  expect(EXPECTED.map(([file]) => [file, optionsFor(config, file)])).toEqual(EXPECTED);
});

test.each(Object.entries(twins))("[%s] under loadOptions() does the same", (_, twin) => {
  const options = loadOptions({ cwd });
  expect(JSON.parse(JSON.stringify(options))).toStrictEqual(options);
  for (const [filename, expected = { include: [] }] of EXPECTED) {
    expect(twin(SOURCE, { filename, options })).toBe(twin(SOURCE, { filename, options: expected }));
  }
});

test("so does Babel under `config: true`, and without it no config is read", () => {
  for (const [file, expected = { include: [] }] of EXPECTED) {
    expect(withBabel(file, { config: true })).toBe(withBabel(file, expected));
  }
  expect(withBabel(project.path("ui/a.js"), {})).toContain("_ownkey_at(");
});

test("a path names the one config for all files, and other options replace its own", () => {
  const [file, config] = [project.path("app (1)/deep/a.js"), `../ui/${NAME}`];
  const expected = withBabel(file, { lookups: "off", loops: "inherited" });
  expect(withBabel(file, { config, loops: "inherited" })).toBe(expected);
  expect(withBabel(file, loadOptions({ cwd, config, loops: "inherited" }))).toBe(expected);
  expect(loadOptions(project.path("ui", NAME))).toMatchObject({ lookups: "off" });
  expect(() => withBabel(file, { config: "none.json" })).toThrow(/cannot read .*none\.json/);
  expect(() => withBabel(file, { config: 1 })).toThrow('"config" must be true, false or the path');
});

test("OWNKEY_MODE wins in both", () => {
  process.env.OWNKEY_MODE = "enforce";
  const file = project.path("app (1)/old/a.js");
  expect(withBabel(file, { config: true })).toBe(withBabel(file, {}));
  expect(withBabel(file, loadOptions(cwd))).toBe(withBabel(file, {}));
});

test.each([
  { overrides: {} },
  { overrides: [{ loops: "off" }] },
  { overrides: [{ files: "a", senders: [] }] },
  { overrides: [{ files: "a" }, { files: "b", mode: "warn" }] },
  { packages: ["a", "b/c"] },
  { packages: "a" },
  { root: "relative" },
  { workspaces: [{ root: "/a", overrides: [1] }] },
  { workspaces: [{}] },
  { cacheKey: 1, helpers: 2 },
])("the twins refuse %j in the same words", (options) => {
  const messages = Object.values(twins).map((twin) => {
    try {
      return twin("", { options });
    } catch (error) {
      return /ownkey: .*?\.(?= \(While|\s*$)/m.exec(error.message)[0];
    }
  });
  expect([...new Set(messages)]).toEqual([expect.stringMatching(/^ownkey: /)]);
});
