// Patterns in `packages`, and the pins of dependencies.
const babel = require("@babel/core");
const swc = require("@swc/core");
const { loadOptions } = require("ownkey/config");
const {
  LIGHT,
  MAIN,
  packagesIn,
  STRICT,
  UNTOUCHED,
} = require("../../../test/dependencies/samples");
const { lines, project } = require("./project");

const HOOK = ["--require", require.resolve("ownkey/register")];

/** What each twin makes of a file, given the config as a user would give it. */
function throughTwins(p, name) {
  const [filename, text, options] = [p.path(name), p.read(name), loadOptions(p.dir)];
  const withBabel = (given) =>
    babel.transformSync(text, {
      filename,
      cwd: p.dir,
      configFile: false,
      plugins: [[require.resolve("ownkey/babel"), given]],
    });
  const experimental = {
    plugins: [[require.resolve("ownkey/swc"), options]],
    cacheRoot: require("../../../dist/core/src").cacheFolder(__dirname),
  };
  const withSwc = swc.transformSync(text, {
    filename,
    swcrc: false,
    jsc: { target: "esnext", experimental },
  });
  return [withBabel({ config: true }), withBabel(options), withSwc].map(({ code }) => {
    const module = {};
    new Function("module", "require", code)(module, () => undefined);
    return module.exports;
  });
}

describe("selection", () => {
  const installed = (packages, files) =>
    project({
      ...packagesIn("node_modules"),
      "main.mjs": MAIN,
      "ownkey.config.json": { packages },
      ...files,
    });

  test.each([
    [["*"], LIGHT],
    [["@deep/*"], LIGHT],
    [["{beside,@deep/below}"], LIGHT],
    [["top..."], LIGHT],
    [["@deep/below", "*"], STRICT],
    [["*", "!@deep/below"], UNTOUCHED],
    [["*", "!top..."], UNTOUCHED],
    [["*", "!@deep/*", "@*/b*"], LIGHT],
    [["t*"], UNTOUCHED],
  ])("under %j both twins give a dependency's dependency %s", (packages, expected) => {
    expect(throughTwins(installed(packages), "node_modules/@deep/below/index.js")).toEqual(
      Array(3).fill(expected),
    );
  });

  test("a pattern never guards more than the project does, and an override wins", () => {
    const under = (config) =>
      throughTwins(
        installed([], { "ownkey.config.json": { packages: ["*"], ...config } }),
        "node_modules/@deep/below/index.js",
      );
    expect(under({ lookups: "own", order: "sorted" })).toEqual(Array(3).fill(LIGHT));
    expect(under({ lookups: "off" })).toEqual(Array(3).fill(UNTOUCHED));
    const overrides = [{ files: "**/node_modules/@deep", lookups: "inherited", loops: "own" }];
    expect(under({ overrides })).toEqual(Array(3).fill(STRICT));
  });

  test("an entry that takes nothing is named", () => {
    expect(
      installed(["@acme/*", "gone...", "top..."])
        .ownkey("scan")
        .stderr.match(/has .*/g),
    ).toEqual([
      'has "@acme/*", which matches no installed package.',
      'has "gone...", which is not installed.',
    ]);
    expect(installed(["!top"]).ownkey("scan").stderr).toContain("has only negations");
  });

  test("a file that cannot be compiled is fatal only in a package that is named", () => {
    const p = installed(["*"], {
      "node_modules/odd/index.js": "// ownkey: nonsense\nmodule.exports = 1;",
      "node_modules/odd/template.js": "<%= not JavaScript %>",
      "odd.js": 'console.log(require("odd"));',
    });
    const warning = /^ownkey: .*odd.index\.js:1:1: .* The file is left unguarded\.\n$/;
    for (let run = 0; run < 2; run++) {
      expect(p.node([...HOOK, "odd.js"])).toEqual({
        status: 0,
        stdout: "1\n",
        stderr: expect.stringMatching(warning),
      });
    }
    expect(p.ownkey("run -- node odd.js").stderr.match(/left unguarded/g)).toHaveLength(1);
    const scanned = p.ownkey("scan --format json");
    expect(scanned.status).toBe(0);
    expect(JSON.parse(scanned.stdout).unguarded.map(({ file }) => file)).toEqual([
      "node_modules/odd/index.js",
      "node_modules/odd/template.js",
    ]);
    expect(p.ownkey("scan --packages odd").status).toBe(1);
  });

  test("check accepts the lighter policy, and fails when a package is taken out", () => {
    const p = installed(["*"]);
    expect(p.ownkey("check --update").stdout).toContain("with 0 opt-outs");
    p.write("ownkey.config.json", { packages: ["*", "!top"] });
    expect(p.ownkey("check")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('"packages" now has "!top"'),
    });
  });
});

describe("pins", () => {
  const FILE = "node_modules/lib/index.js";
  const loop = (name) =>
    lines(
      `function ${name}(o, all) {`,
      "  for (var k in o) all.push(k);",
      `  return "${name} " + all;`,
      "}",
    );
  const release = (...names) =>
    names.map(loop).join("") +
    `var o = Object.create({ a: 1 });\nmodule.exports = [${names.map((name) => `${name}(${name === "wanted" ? "o" : "{}"}, [])`)}];\n` +
    `if (!process.env.OWNKEY_SESSION) module.exports = [${names.map((name) => `${name}(o, [])`)}];\n`;
  const install = (p, version, text) => {
    p.write("node_modules/lib/package.json", { name: "lib", version });
    p.write(FILE, text);
  };
  const run = (p) => p.node([...HOOK, "main.js"]);

  function pinned() {
    const p = project({
      "ownkey.config.json": { packages: ["lib"] },
      "main.js": 'console.log(require("lib").join());',
    });
    install(p, "1.0.0", release("first", "wanted"));
    p.ownkey("run -- node main.js");
    expect(p.ownkey("pin").stdout).toContain("Added 1 pin to ownkey-pins.json.");
    return p;
  }

  test("go into the project, for one site, and every entry applies them", () => {
    const p = pinned();
    expect(p.read(FILE)).toBe(release("first", "wanted"));
    expect(JSON.parse(p.read("ownkey-pins.json"))).toMatchObject({
      version: 1,
      pins: [
        {
          package: "lib",
          version: "1.0.0",
          file: "index.js",
          settings: { loops: "inherited" },
          site: { line: 6, column: 3 },
        },
      ],
    });
    expect(run(p)).toMatchObject({ stdout: "first ,wanted a\n", stderr: "" });
    expect(throughTwins(p, FILE)).toEqual(Array(3).fill(["first ", "wanted a"]));
    expect(p.ownkey(["build", FILE]).stdout.match(/_ownkey_reaches\(o,/g)).toHaveLength(1);
    expect(p.ownkey("pin").stdout).toContain("Already pinned: 1 site");
    expect(p.ownkey("check --update").stdout).toContain("with 1 opt-out");
  });

  test("follow their site through an upgrade, and are reported once it is gone", () => {
    const p = pinned();
    install(
      p,
      "1.1.0",
      `"use strict";\n${release("wanted", "added", "first").replaceAll("  ", "\t")}`,
    );
    expect(run(p)).toMatchObject({ stdout: "wanted a,added ,first \n", stderr: "" });

    install(p, "2.0.0", release("first"));
    const warning = "the pin at lib@1.0.0 index.js:6:3 no longer applies";
    expect(run(p)).toMatchObject({ stdout: "first \n", stderr: expect.stringContaining(warning) });
    expect(p.ownkey("scan").stderr).toContain(warning);
  });

  test("a file of a later version or with a mistake is refused, with the position", () => {
    const p = project({ "a.js": "", "ownkey-pins.json": '{ "version": 2 }' });
    expect(p.ownkey("scan")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('ownkey-pins.json:1:3: "version" must be 1'),
    });
    p.write("ownkey-pins.json", '{ "version": 1, "pins": [{ "package": 1 }] }');
    expect(p.ownkey("scan").stderr).toContain('1:28: this pin has no valid "package"');
  });
});
