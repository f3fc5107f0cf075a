// Libraries that ship their tests must still pass them, with library and tests transformed.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { testbedPath } = require("../support/testbed");
const { twins } = require("../support/twins");
const { transformFile, untransformed } = require("./support");

/** The lines of TAP that give a result, from a transformed copy of the package. */
function runSuite(twin, name) {
  const folder = fs.mkdtempSync(join(tmpdir(), "ownkey-suite-"));
  try {
    fs.copyFileSync(testbedPath(name, "package.json"), join(folder, "package.json"));
    fs.symlinkSync(testbedPath(), join(folder, "node_modules"), "junction");
    for (const file of fs.readdirSync(testbedPath(name), { recursive: true })) {
      if (!/^(index|(lib|test)[\\/].*)\.js$/.test(file)) continue;
      fs.mkdirSync(dirname(join(folder, file)), { recursive: true });
      fs.writeFileSync(join(folder, file), transformFile(twin, join(name, file)));
    }
    const tape = [testbedPath("tape/bin/tape"), "test/*.js"];
    const { stdout, stderr } = spawnSync(process.execPath, tape, { cwd: folder, encoding: "utf8" });
    if (!/^# tests \d+$/m.test(stdout)) throw new Error(`The suite did not finish:\n${stderr}`);
    return stdout.split("\n").filter((line) => /^(not )?ok /.test(line));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

describe.each(["minimist", "qs"])("%s", (name) => {
  let original;
  beforeAll(() => {
    original = runSuite(untransformed, name);
  });

  test("passes its suite as published", () => {
    expect(original.length).toBeGreaterThan(100);
    expect(original.filter((line) => line.startsWith("not ok"))).toEqual([]);
  });

  test.each(Object.keys(twins))("[%s] gives every result as before", (twin) => {
    expect(runSuite(twins[twin], name)).toEqual(original);
  });
});
