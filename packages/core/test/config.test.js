const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const {
  checkConfigFile,
  CHOICES,
  COMPILERS,
  loadConfig,
  optionsFor,
  packageOf,
} = require("../../../dist/core/src");
const { root } = require("../../../test/support/testbed");
const { Project } = require("../../../test/support/project");
const { utf16 } = require("../../../test/support/sources");

const NAME = "ownkey.config.json";
const documented = /```json\n([^]*?)```/.exec(
  readFileSync(join(root, "docs/config.md"), "utf8"),
)[1];

/** A function from a file's name to its options. */
function optionsIn(stored, { given, cwd = "." } = {}) {
  const project = new Project({ [NAME]: stored, [`${cwd}/.keep`]: "" });
  const config = loadConfig(project.path(cwd), given);
  return (file) => optionsFor(config, project.path(file));
}

const environment = { ...process.env };
afterEach(() => (process.env = { ...environment }));

describe("the options for a file", () => {
  test("follow the example in the docs", () => {
    const of = optionsIn(documented);
    expect(of("src/a.js")).toEqual({});
    expect(of("src/legacy/deep/a.js")).toEqual({ mode: "report" });
    expect(of("src/geometry/rect.ts")).toEqual({ loops: "inherited" });
    expect(of("node_modules/minimist/index.js")).toEqual({});
    const left = ["vendor/a.js", "src/a.min.js", "node_modules/qs/index.js"];
    expect(left.map(of)).toEqual([undefined, undefined, undefined]);
  });

  test("come from the file, the caller, the environment and the overrides, in that order", () => {
    process.env.OWNKEY_OPTIONS = JSON.stringify({ order: "sorted" });
    process.env.OWNKEY_MODE = "report";
    const overrides = [
      { files: "old", loops: "off", lookups: "off", mode: "enforce" },
      { files: "old\\newer", loops: "own" },
    ];
    const of = optionsIn(
      { loops: "inherited", lookups: "off", overrides },
      { given: { lookups: "own", order: "standard", loops: undefined } },
    );
    const all = { order: "sorted", mode: "report" };
    expect(of("a.js")).toEqual({ ...all, loops: "inherited", lookups: "own" });
    expect(of("old/a.js")).toEqual({ ...all, loops: "off", lookups: "off" });
    expect(of("old/newer/a.js")).toEqual({ ...all, loops: "own", lookups: "off" });
  });

  test("globs start from the config file's folder, and the caller's from its own", () => {
    const of = optionsIn({ include: "app/src" }, { given: { exclude: "src/b.js" }, cwd: "app" });
    expect(["app/src/a.js", "app/src/b.js", "app/c.js"].map(of)).toEqual([
      {},
      undefined,
      undefined,
    ]);
  });

  test("a named package needs no `include`, and yields to `exclude`", () => {
    const of = optionsIn({ include: "src", exclude: "*.min.js", packages: ["qs"] });
    expect(of("node_modules/qs/qs.js")).toEqual({});
    expect(of("node_modules/qs/qs.min.js")).toBeUndefined();
  });

  test("OWNKEY_CONFIG names the file", () => {
    process.env.OWNKEY_CONFIG = new Project({ "b.json": { loops: "off" } }).path("b.json");
    expect(optionsIn({ loops: "inherited" })("a.js")).toEqual({ loops: "off" });
    process.env.OWNKEY_CONFIG += ".missing";
    expect(() => loadConfig()).toThrow(/^ownkey: cannot read .*b\.json\.missing/);
  });

  test.each([
    ["a byte-order mark and CRLF", '\uFEFF{\r\n"loops": "off"\r\n}\r\n'],
    ["comments and trailing commas", '// a\n{ /* b */ "loops": "off", "exclude": ["b//c",], }'],
    ["UTF-16", utf16('{ "loops": "off" }')],
    ["UTF-16, big-endian", utf16('{ "loops": "off" }').swap16()],
  ])("are read from a file with %s", (_name, bytes) => {
    expect(optionsIn(bytes)("a.js")).toEqual({ loops: "off" });
  });
});

test.each([
  ["/app/src/a.js", "/app", undefined],
  ["/app/node_modules/a/node_modules/@b/c/d.js", "/app", "@b/c"],
  ["/app/node_modules/.pnpm/a@1.0.0/node_modules/a/index.js", "/app", "a"],
  ["/node_modules/a/index.js", "/packages/app", "a"],
  ["/lib/node_modules/app/src/a.js", "/lib/node_modules/app", undefined],
  ["C:\\app\\node_modules\\a\\index.js", "C:\\app", "a"],
])("the package of %s, from %s, is %s", (file, project, name) => {
  expect(packageOf(file, project)).toBe(name);
});

describe("a mistake is named with its place", () => {
  test.each([
    [
      '{\n  "loop": "own"\n}',
      '2:3: unknown option "loop". Valid options: $schema, version, loops,',
    ],
    [
      '{ "overrides": [{ "files": "a" },\n { "files": "b", "mode": "warn" }] }',
      '2:18: invalid value "warn" for "mode". Valid values: enforce, report.',
    ],
    ['{ "overrides": [{ "loops": "off" }] }', '1:17: "overrides[0].files" must be a glob'],
    ['{ "packages": ["a", "lodash/fp"] }', '1:21: "packages[1]" must be the name of a package'],
    ['{ "compiler": "tsc" }', '1:3: "compiler" must be one of: auto, babel, swc.'],
    ['{ "new": 1, "version": 2 }', '1:13: "version" must be 1.'],
    ['{ "__proto__": {} }', '1:3: unknown option "__proto__"'],
    ['{ "\\u001b\u009b": 1 }', '1:3: unknown option "\\u001b\\u009b"'],
    ['{\n  "include": ["a" "b"]\n}', "2:19: not valid JSON: comma expected."],
    ['{ // why\n  "loops": "all", }', '2:3: invalid value "all"'],
    ['{ "__proto__": {}, }', '1:3: unknown option "__proto__"'],
    ["", "1:1: not valid JSON"],
    ["[]", "1:1: the options must be an object."],
    [Buffer.from('{ "include": "\xe9" }', "latin1"), "1:15: byte 0xE9 is not valid UTF-8"],
  ])("%s", (text, message) => {
    const project = new Project({ [NAME]: text });
    expect(() => loadConfig(project.dir)).toThrow(`ownkey: ${project.path(NAME)}:${message}`);
  });

  test("in the environment", () => {
    process.env.OWNKEY_MODE = "warn";
    expect(() => loadConfig()).toThrow('ownkey: OWNKEY_MODE: invalid value "warn"');
  });

  test("in a plugin's argument, at once", async () => {
    const script = `require("ownkey/vite")({ package: [] })`;
    const { stderr } = await new Project().link("ownkey").run(process.execPath, ["-e", script]);
    expect(stderr).toMatch(/ownkey: unknown option "package"\. Valid options: .*packages/);
  });
});

test("the JSON Schema accepts exactly what ownkey does", () => {
  const Ajv = require("ajv");
  const validate = new Ajv({ strict: true }).compile(require("ownkey/schema.json"));
  const keys = [
    ...Object.keys(CHOICES),
    "include",
    "exclude",
    "compiler",
    "packages",
    "parserPlugins",
  ];
  keys.push("overrides", "files", "version", "$schema", "unknown");
  const words = [...Object.values(CHOICES).flat(), ...COMPILERS, "", "@a/b", "a/b", "a*", ".a"];
  const values = [
    ...words,
    ...words.map((word) => [word]),
    1,
    2,
    null,
    true,
    {},
    [],
    [1],
    [{}],
    [["a"]],
    [["a", {}]],
  ];
  const pairs = keys.flatMap((key) => values.map((value) => ({ [key]: value })));
  const configs = [...pairs, ...pairs.map((pair) => ({ overrides: [{ files: "a", ...pair }] }))];

  expect(validate(JSON.parse(documented))).toBe(true);
  expect(configs.filter((config) => validate(config) === Boolean(checkConfigFile(config)))).toEqual(
    [],
  );
});
