// `migrate` and `run` say only what they saw. Launchers and browsers are stand-ins for their kinds.
const { chmodSync } = require("node:fs");
const { transpileModule } = require("typescript");
const { lines, project } = require("../../packages/cli/test/project");
const { testOnPosix } = require("../support/project");

const LIBRARY = lines(
  "exports.names = function (o) {",
  "  const found = [];",
  "  for (const k in o) found.push(k);",
  "  return found.join();",
  "};",
  "exports.unused = (o, key) => o[key];",
);
const PASSES = 'require("../lib").names({ a: 1 });';
const INHERITS = 'process.exitCode = +(require("../lib").names(Object.create({ a: 1 })) !== "a");';
const SPAWN = 'const { execSync, fork, spawnSync } = require("child_process");';
const FILES = { "package.json": {}, "lib.js": LIBRARY, "test/t.js": INHERITS };

const migrate = (p, script, ...flags) =>
  p.ownkey(["migrate", ...flags, "--", process.execPath, script]);

function expectNoVerdict(p, { status, stdout, stderr }, message) {
  expect([status, stdout, stderr]).toEqual([1, "", expect.stringMatching(message)]);
  expect([p.read("lib.js"), p.exists("ownkey-baseline.json")]).toEqual([LIBRARY, false]);
}

/** It has a site of its own, and runs the tests once for each value of `key`. */
const caching = (key, onHit = "") =>
  lines(
    SPAWN,
    'const fs = require("fs");',
    `const mark = ["cached", ${key}].join("-");`,
    "for (const k in {});",
    `if (fs.existsSync(mark)) { ${onHit} process.exit(); }`,
    'process.exitCode = spawnSync(process.execPath, ["test/t.js"]).status;',
    'fs.writeFileSync(mark, "");',
  );

describe("a launcher", () => {
  test("that replays the run without ownkey is no evidence, though its own site ran", () => {
    const p = project({ ...FILES, "launch.js": caching("1") });
    expectNoVerdict(p, migrate(p, "launch.js"), /Sites ran only in launch\.js\..*If a launcher/);
  });

  test("that replays report mode for a guarded run is caught", () => {
    const p = project({ ...FILES, "launch.js": caching("!process.env.NODE_OPTIONS") });
    expectNoVerdict(p, migrate(p, "launch.js"), /Run 3: .*\n.*passed without loading lib\.js/);
  });

  test("that says it replayed some tasks gets its own flags", () => {
    const p = project({
      ...FILES,
      "node_modules/turbo/bin/turbo": `require("../../../test/t"); console.log("b:test: cache hit, replaying logs 1f");`,
    });
    const result = migrate(p, "node_modules/turbo/bin/turbo");
    expectNoVerdict(p, result, /Turborepo replayed .*--env-mode=loose and --force/);
  });

  testOnPosix("that drops the variables, or all of them, is named", () => {
    const p = project({
      ...FILES,
      "launch.sh":
        "node test/t.js; unset OWNKEY_SESSION; node test/t.js; env -i $(command -v node) lib.js",
    });
    const result = p.ownkey("migrate -- sh launch.sh");
    expectNoVerdict(
      p,
      result,
      /were dropped on the way to test\/t\.js.*\n.*could not follow `env -i \S+node lib\.js`/,
    );
  });
});

describe("tests that run elsewhere", () => {
  test("leave only a config file to watch, for run too", () => {
    const p = project({
      ...FILES,
      "karma.conf.js": "for (const k in {});",
      "node_modules/karma/bin/karma": 'require("../../../karma.conf.js");',
    });
    const command = [process.execPath, "node_modules/karma/bin/karma"];
    expectNoVerdict(
      p,
      migrate(p, command[1]),
      /the command started karma, and ownkey watches only/,
    );
    const { stderr } = p.ownkey(["run", ...command]);
    expect(stderr).toMatch(/started karma.*\nownkey: watched only karma\.conf\.js/);
    expect(stderr).not.toContain("no findings");
  });

  test("are no evidence for the program, though the tests' own sites ran", () => {
    const evaluates = `for (const k in {}); new Function("exports", require("fs").readFileSync("lib.js"))({});`;
    const p = project({ ...FILES, "test/t.js": evaluates });
    expectNoVerdict(
      p,
      migrate(p, "test/t.js"),
      /2 sites, in lib\.js\. Sites ran only in test.t\.js/,
    );
  });

  testOnPosix("withhold the verdict on the rest, and a flag narrows it", () => {
    const p = project({
      ...FILES,
      "test/t.js": `${SPAWN} ${PASSES} spawnSync("./firefox"); execSync("env -i '" + process.execPath + "' lib.js");`,
      firefox: "#!/bin/sh\n",
    });
    chmodSync(p.path("firefox"), 0o755);
    const gaps = /could not follow `env -i .* lib\.js`.*\n.*started firefox/;
    expectNoVerdict(p, migrate(p, "test/t.js"), gaps);
    const { status, stdout } = migrate(p, "test/t.js", "--allow-unwatched");
    expect([status, stdout]).toEqual([0, expect.stringMatching(gaps)]);
    expect(stdout).toContain("\nThe part that ownkey watched passes guarded, after 3 runs.");
  });
});

test("a package that was named must have run", () => {
  const p = project({ ...FILES, "node_modules/idle/index.js": LIBRARY });
  expectNoVerdict(p, migrate(p, "test/t.js", "--packages", "idle"), /no site of idle ran/);
});

test("a child with an env of its own is followed, and sees only that env", () => {
  const p = project({
    ...FILES,
    "test/t.js": `${INHERITS} if (Object.keys(process.env).join() !== "A") throw new Error("env");`,
    "test/main.js": `${SPAWN} fork("test/t.js", { env: { A: "1" } }).on("exit", process.exit);`,
  });
  expect(migrate(p, "test/main.js").status).toBe(0);
  expect(p.read("lib.js")).toContain("// ownkey: loops=inherited");
});

test("a loop that turns guard-for-in off is pinned, loaded or not, and stays pinned", () => {
  const marked = LIBRARY.replace("  for", "  // eslint-disable-next-line guard-for-in\n  for");
  const p = project({ ...FILES, "lib.js": marked, "other.js": marked, "test/t.js": PASSES });
  const { stdout } = migrate(p, "test/t.js");
  expect(stdout).toContain("leaves them out):\n  lib.js:5:3\n  other.js:5:3\n");
  expect(stdout).not.toContain("Loops to review");
  const pinned = marked.replace(
    "  //",
    "  // ownkey: loops=inherited -- guard-for-in is off for this loop\n  //",
  );
  expect([p.read("lib.js"), p.read("other.js")]).toEqual([pinned, pinned]);
  expect(migrate(p, "test/t.js").stdout).toMatch(/^(?![^]*no longer needed)[^]*Added no pin/);
});

test("what never ran is counted by folder, at its source, with the program first", () => {
  const typed = `type T = 1;\n\n${LIBRARY}`;
  const tsc = (fileName, inlineSourceMap) =>
    transpileModule(typed, {
      fileName,
      compilerOptions: {
        inlineSourceMap,
        target: "es2022",
        sourceRoot: inlineSourceMap ? "../src" : undefined,
      },
    }).outputText;
  const p = project({
    "ownkey.config.json": { packages: ["*"] },
    ".gitignore": "dist\n",
    "src/mapped.ts": typed,
    "src/plain.ts": typed,
    "src/idle.ts": LIBRARY.replaceAll("key", "other"),
    "dist/mapped.js": tsc("mapped.ts", true),
    "dist/plain.js": tsc("plain.ts", false),
    "build/all.js": LIBRARY,
    "old/a/one.js": LIBRARY,
    "old/b/two.js": LIBRARY,
    "docs/js/big.js": LIBRARY.repeat(20),
    "docs/js/more/big.js": LIBRARY,
    "node_modules/used/index.js": LIBRARY,
    "node_modules/used/unloaded.js": `// ownkey: lookups=own\n${LIBRARY}`,
    "test/t.js":
      'for (const id of ["../dist/mapped", "../dist/plain", "used"]) require(id).names({});',
  });
  expect(migrate(p, "test/t.js").stdout.replaceAll("\\", "/")).toContain(
    lines(
      "The tests never reached 9 sites, so nothing is known of how they behave guarded:",
      "  src/: 3 sites in 2 files",
      "    src/mapped.ts: 1 site, line 8",
      "    src/idle.ts: 2 sites, never loaded",
      "  dist/plain.js: 1 site, line 7",
      "  old/: 4 sites in 2 files, never loaded",
      "  node_modules/used/index.js: 1 site, line 6",
      "",
      "Never reached in tests, docs, scripts, copies and builds: docs/ (42), build/all.js (2).",
    ),
  );
});
