const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { buildSync } = require("esbuild");
const { testOnPosix } = require("../../../test/support/project");
const { command, lines, project } = require("./project");

const ASSERT = 'const assert = require("node:assert");';
const LIBRARY = lines(
  "exports.match = function (spec, o) {",
  "  for (var k in spec) if (spec[k] !== o[k]) return false;",
  "  return true;",
  "};",
  "exports.copy = function (from, to) {",
  "  for (var k in from) {",
  "    var old = to[k];",
  "    to[k] = from[k];",
  "  }",
  "  return to;",
  "};",
  "exports.count = function (o) {",
  "  var n = 0;",
  "  for (var k in o) n++;",
  "  return n;",
  "};",
  "exports.unused = (o, k) => o[k];",
);
const SUITE = lines(
  ASSERT,
  'const { match, copy, count } = require("./lib");',
  "function Settings() {}",
  'Settings.prototype.theme = "dark";',
  "assert(match({ constructor: Object }, {}));",
  'assert.equal(copy(new Settings(), {}).theme, "dark");',
  "copy({ toString: 1 }, {}), count(new Settings());",
);
const FILES = { "lib.js": LIBRARY, "test.js": SUITE };

const migrate = (p, flags = [], script = "test.js") =>
  p.ownkey(["migrate", ...flags, "--", process.execPath, script]);
const pinsIn = (text) => text.match(/ownkey: .*/g) ?? [];
const passesEnforced = (p, script = "test.js") =>
  p.node(["--require", require.resolve("ownkey/register"), script]).status === 0;

function expectUnchanged(p, files) {
  expect(p.list(".").filter((name) => !/^(runs|pid)$/.test(name))).toEqual(
    Object.keys(files).sort(),
  );
  for (const [name, text] of Object.entries(files)) expect(p.read(name)).toBe(text);
}

test("writes the pins that the tests need and the baseline, and says what it verified", () => {
  const p = project(FILES);
  expect(passesEnforced(p)).toBe(false);
  const { status, stdout, stderr } = migrate(p);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^Run 1: without ownkey\.\.\. passed/),
  ]);
  const [summary, next] = stdout.replace(/\d+ runs/, "N runs").split("\nNext, ");
  expect(next).toContain('NODE_OPTIONS="--import ownkey/register" node test.js\n');
  expect(summary).toBe(
    lines(
      "",
      "Pins that the tests need:",
      '  lib.js:3:41: lookups=off -- reads "constructor" from Object.prototype',
      '  lib.js:8:3: loops=inherited -- reads "theme" from Settings.prototype',
      "",
      "Pins that no test needs, at sites that inherit from the program's prototypes (--only-needed leaves them out):",
      '  lib.js:17:3: loops=inherited -- reads "theme" from Settings.prototype',
      "",
      "Other sites that lie inside pinned code:",
      "  lib.js:3:32",
      "",
      "Loops to review, which now skip what a caller's object inherits (loops=inherited keeps it):",
      "  lib.js:3:3",
      "",
      "Sites where built-in keys are now hidden:",
      '  lib.js:9:18: reads "toString" from Object.prototype',
      "",
      "The tests never reached 1 site, so nothing is known of how it behaves guarded:",
      "  lib.js: 1 site, line 20",
      "",
      "The command passes guarded, after N runs. It loaded 2 files with 9 sites, and ran 8 of them.",
      "In all, the config selects 7 sites to guard in the project's 2 files.",
      "Added 3 pins to 1 file, and wrote ownkey-baseline.json.",
    ),
  );
  expect(p.read("lib.js")).toContain(
    '  // ownkey: loops=inherited -- reads "theme" from Settings.prototype\n  for (var k in from)',
  );
  expect(passesEnforced(p)).toBe(true);
  expect(p.ownkey("check").status).toBe(0);

  const pinned = p.read("lib.js");
  const again = migrate(p);
  expect(again.stdout).not.toContain("no longer needed");
  expect(again.stderr).not.toContain("to confirm");
  expect(p.read("lib.js")).toBe(pinned);
});

test("--dry-run prints a diff and changes nothing, and --only-needed leaves precautions out", () => {
  const p = project(FILES);
  const { status, stdout, stderr } = migrate(p, ["--dry-run", "--only-needed"]);
  expect([status, pinsIn(stdout).length]).toEqual([0, 2]);
  expect(stderr).toMatch(/Not pinned, as no test needs it.*\n {2}lib\.js:14:3: reads "theme"/);
  expectUnchanged(p, FILES);
  expect(p.node(["apply"], { binary: "git", input: stdout }).status).toBe(0);
  expect(passesEnforced(p)).toBe(true);
});

test("a loop is turned off only if a test and a flag want a planted key, and may keep its order", () => {
  const p = project({
    "test.js": lines(
      ASSERT,
      "const seen = [], child = Object.create({ b: 1 });",
      "Array.prototype.a = Object.prototype.c = 1;",
      "for (var k in [0]) seen.push(k);",
      "for (var k in child) if (k !== 'c') seen.push(k);",
      "delete Array.prototype.a, delete Object.prototype.c;",
      "for (var k in { z: 1, y: 1 }) seen.push(k);",
      'assert.equal(seen.join(""), "0acbzy");',
    ),
  });
  expect(migrate(p, ["--order", "sorted", "--allow-planted"]).status).toBe(0);
  expect(pinsIn(p.read("test.js"))).toEqual([
    'ownkey: loops=off -- reads "a" and 1 more from Array.prototype',
    'ownkey: loops=inherited -- reads "b" from a prototype',
    'ownkey: order=standard -- reads "z" in creation order',
  ]);
});

test("names the pins that are no longer needed", () => {
  const p = project({
    "test.js": lines(
      ASSERT,
      'const key = "constructor", child = Object.create({ a: 1 });',
      "// ownkey: off",
      "assert(child[key]);",
      "// ownkey: lookups=off",
      "child[key];",
      "// ownkey: loops=inherited",
      "for (const k in { own: 1 });",
      "// ownkey: loops=inherited",
      "for (const k in child);",
      "// ownkey: off",
      "const neverRun = () => child[key];",
    ),
  });
  expect(migrate(p).stdout).toContain(
    lines(
      "no longer needed, and can be deleted:",
      "  test.js:6:1: lookups=off",
      "  test.js:8:1: loops=inherited",
      "",
    ),
  );
});

describe("changes nothing", () => {
  const COUNT =
    'const fs = require("fs"); fs.appendFileSync("runs", "."); const run = fs.readFileSync("runs").length;';

  test.each([
    [
      "a failing command",
      "console.log('not ok 1\\n' + 'ok\\n'.repeat(50) + '\\x1b[31mwhy'); process.exit(3);",
      /\| not ok 1\n[^]*\| why\n.*fails without ownkey.*--tap/,
    ],
    [
      "one that fails every other time",
      `${COUNT} console.log("run", run); process.exit(1 - (run % 2));`,
      /\| run 2\n.*flaky/,
    ],
    [
      "one that fails every third time",
      `${COUNT} ({})["to" + "String"]; process.exit(+!(run % 3));`,
      /flaky/,
    ],
    [
      "one that fails for what no pin mends",
      "const f = (o, k) => o[k]; f({}, {}); process.exit(+/_ownkey_at/.test(f));",
      /even with a pin at every finding/,
    ],
    [
      "one that runs no site",
      'require("./lib");',
      /no site of what is being migrated ran: it has 9 sites, in lib\.js\./,
    ],
    [
      "one that expects to read a key that it has planted",
      'Object.prototype.payload = 1; process.exit(+!require("./lib").unused({}, "payload"));',
      /lib\.js:17:30: .*lookups=off.* "payload", planted on Object\.prototype\.\n.*--allow-planted/,
    ],
    [
      "one that refuses the comments",
      `${SUITE} assert(!require("fs").readFileSync("lib.js", "utf8").includes("ownkey"));`,
      /fails with the pins written/,
    ],
  ])("for %s", (_, suite, message) => {
    const files = { ...FILES, "test.js": suite };
    const p = project(files);
    const { status, stderr } = migrate(p);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).toMatch(/Nothing was changed\.\n$/);
    expectUnchanged(p, files);
  });

  test("if nothing was watched", () => {
    const p = project(FILES);
    expect(p.ownkey("migrate -- git --version")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("started neither Node nor Bun"),
    });
    expect(migrate(p, ["--exclude", "*.js"]).stderr).toContain(
      "only dependencies and excluded files",
    );
    expectUnchanged(p, FILES);
  });

  testOnPosix("on Ctrl+C, even once the pins are written, and stops the command", async () => {
    const waits = `if (require("fs").readFileSync("lib.js", "utf8").includes("ownkey")) {
      require("fs").writeFileSync("pid", String(process.pid));
      process.kill(process.ppid, "SIGINT");
      setInterval(() => {}, 1000);
    }`;
    const files = { ...FILES, "test.js": SUITE + waits };
    const p = project(files);
    const child = spawn(process.execPath, [command, "migrate", process.execPath, "test.js"], {
      cwd: p.dir,
      env: p.env,
    });
    expect(await once(child, "exit")).toEqual([130, null]);
    expectUnchanged(p, files);
    expect(() => process.kill(Number(p.read("pid")), 0)).toThrow("ESRCH");
  });
});

test.each([
  [
    ["--tap"],
    'console.log(`not ok 1 - broken\\n${works ? "ok" : "not ok"} 2 - same\\nok 3 - same # time=${Date.now()}`);',
  ],
  [
    ["--junit", "out.xml"],
    'require("fs").writeFileSync("out.xml", `<testsuite><testcase name="a"><failure/></testcase><testcase name="b > c"${works ? "/>" : "><error/></testcase>"}<testcase name="d"/></testsuite>`);',
  ],
])("%j compares the results of a suite that is already red", (flags, report) => {
  const p = project({
    "test.js": lines(
      "let works;",
      "for (works in Object.create({ a: 1 }));",
      report,
      "process.exit(1);",
    ),
  });
  expect(migrate(p, [...flags, "--only-needed"]).status).toBe(0);
  expect(pinsIn(p.read("test.js"))).toHaveLength(1);
});

test("pins a dependency that --packages names", () => {
  const p = project({
    "node_modules/lib/index.js": LIBRARY,
    "test.js": SUITE.replace("./lib", "lib"),
  });
  const { status, stderr } = migrate(p, ["--packages", "lib", "--only-needed"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("to confirm the pins")]);
  expect(pinsIn(p.read("node_modules/lib/index.js"))).toEqual([]);
  expect(
    JSON.parse(p.read("ownkey-pins.json")).pins.map(({ settings }) => settings),
  ).toContainEqual({ loops: "inherited" });
});

describe("a generated file", () => {
  function built(sourcesContent) {
    const p = project({ "src/lib.ts": `type T = 1;\n\n${LIBRARY}`, "test.js": SUITE });
    buildSync({
      entryPoints: [p.path("src/lib.ts")],
      outdir: p.dir,
      sourcemap: true,
      sourcesContent,
    });
    return p;
  }

  test.each([true, false])(
    "is pinned in its source, whether or not its map holds the text (%s)",
    (sourcesContent) => {
      const p = built(sourcesContent);
      const generated = p.read("lib.js");
      p.ownkey(["run", process.execPath, "test.js"]);
      expect(p.ownkey("pin").stderr).toContain(
        "lib.js is generated, so its pins go into its source.",
      );
      const pinned = p.read("src/lib.ts");
      expect(pinned.match(/ownkey: .*\n.*/g).map((pair) => pair.split("\n")[1].trim())).toEqual([
        "for (var k in from) {",
        "for (var k in o) n++;",
      ]);
      expect(p.ownkey("pin").stdout).toBe("Nothing to add. Already pinned: 2 sites.\n");
      expect([p.read("lib.js"), p.read("src/lib.ts")]).toEqual([generated, pinned]);
    },
  );

  test("that the command does not build gets the pins too, within its lines", () => {
    const p = built(true);
    const lineCount = () => p.read("lib.js").split("\n").length;
    const before = lineCount();
    expect(migrate(p).stdout).toContain("src/lib.ts:10:3: loops=inherited");
    expect([pinsIn(p.read("src/lib.ts")).length, lineCount()]).toEqual([3, before]);
    expect(passesEnforced(p)).toBe(true);
  });
});
