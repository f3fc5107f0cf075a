// Signals, closed pipes, saves and rival commands, each at a moment that the test chooses.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const { command, lines, project } = require("../../packages/cli/test/project");
const writers = require("../../packages/cli/test/writers");
const { testOnPosix } = require("../support/project");

const { DRAFTS_BESIDE, FILES, TESTS, unfinishedIn, writerProject } = writers;
const MINE = "// mine\n";
const save = (file) => `require("fs").appendFileSync("${file}", ${JSON.stringify(MINE)});`;
const send = (signal) => `process.kill(process.pid, "${signal}")`;

/** Adds code to the project's tests that runs once the pins are written, which is in migrate's last run. */
const inLastRun = (code) => ({
  "test.js": `${FILES["test.js"]}
    if (require("fs").readFileSync("src/a.js", "utf8").includes("ownkey")) { ${code} }`,
});
const interrupt = (signal) =>
  `process.kill(process.ppid, "${signal}"); setInterval(() => {}, 1e3);`;

/** Runs the command with nobody to read its output. */
async function unread(p, args) {
  const child = spawn(process.execPath, [command, ...args], { cwd: p.dir, env: p.env });
  child.stdout.destroy();
  child.stderr.destroy();
  return (await once(child, "exit"))[0];
}

testOnPosix.each([
  ["build", "SIGKILL", {}],
  ["pin", "SIGHUP", DRAFTS_BESIDE],
])("%s leaves only old or finished files after %s at any step", (name, signal, env) => {
  const p = writerProject(name);
  const { steps } = p.history(env);
  const after = p.tree();
  expect(steps.length).toBeGreaterThan(5);
  for (let step = 1; step <= steps.length; step++) {
    p.reset();
    expect(p.atSteps(`if (step === ${step}) ${send(signal)}`, env).status).not.toBe(0);
    if (signal === "SIGKILL" && !writers.hasDraftsOutside) p.ownkey(p.args);
    expect([step, unfinishedIn(p.tree(), p.before, after)]).toEqual([step, []]);
  }
});

testOnPosix("a save at any step of pin is kept, and pin says so if it gave way", () => {
  const p = writerProject("pin");
  const { steps } = p.history();
  const pinned = p.read("src/a.js");
  const renamed = steps.findIndex(({ call }) => call === "renamed") + 1;
  for (let step = 1; step <= steps.length; step++) {
    p.reset();
    const { status, stderr } = p.atSteps(`if (step === ${step}) ${save("src/a.js")}`);
    expect([step, status, p.read("src/a.js"), stderr]).toEqual(
      step < renamed
        ? [step, 1, FILES["src/a.js"] + MINE, expect.stringContaining("src/a.js was edited")]
        : [step, 0, pinned + MINE, ""],
    );
  }
});

testOnPosix("a lock that a killed command left does not stop the next", () => {
  const p = writerProject("check --update");
  p.atSteps(`if (call === "renameSync") ${send("SIGKILL")}`);
  const [lock] = fs.readdirSync(p.env.TMPDIR).filter((name) => name.endsWith(".lock"));
  fs.utimesSync(`${p.env.TMPDIR}/${lock}`, 1, 1);
  expect(p.ownkey(p.args).status).toBe(0);
  expect(Object.keys(p.tree())).toEqual(["ownkey-baseline.json", ...Object.keys(p.before)]);
});

test("updates of the baseline that start together all count", async () => {
  const folders = ["a", "b", "c", "d"];
  const files = folders.map((name) => [`${name}/a.js`, lines("// ownkey: off", "a[b];")]);
  const p = writerProject("check --update", Object.fromEntries(files));
  const codes = await Promise.all(folders.map((name) => unread(p, [...p.args, name])));
  expect(codes).toEqual([0, 0, 0, 0]);
  expect(p.ownkey("check").stdout).toContain("Passed: 4 opt-outs, 4 in the baseline.\n");
});

testOnPosix("on Windows, a command that is late is ended with all that it started", () => {
  const p = project({
    "bin/taskkill": lines("#!/bin/sh", 'echo "$@" > asked', 'kill -9 "$2"'),
    "late.js": `const { runInBackground } = require(${JSON.stringify(`${command}/../trial/spawn`)});
      Object.defineProperty(process, "platform", { value: "win32" });
      const how = { outputs: ["out", "err"], limitMs: 1, stop: new AbortController().signal };
      runInBackground([process.execPath, "-e", "setInterval(() => {}, 1e3)"], how).then(console.log);`,
  });
  fs.chmodSync(p.path("bin/taskkill"), 0o755);
  const env = { PATH: `${p.path("bin")}:${process.env.PATH}`, comspec: "/bin/sh" };
  const { stdout } = p.node(["late.js"], { env });
  expect([stdout, p.read("asked")]).toEqual(["timed out\n", expect.stringMatching(/ \/T \/F\n$/)]);
});

describe("migrate", () => {
  testOnPosix("puts all back when its terminal is closed in the last run", async () => {
    const p = writerProject("migrate", inLastRun(interrupt("SIGHUP")));
    expect([await unread(p, p.args), p.tree()]).toEqual([129, p.before]);
    expect(fs.readdirSync(p.env.TMPDIR)).toEqual([]);
  });

  testOnPosix("puts all back on Ctrl+C in the middle of a write", () => {
    const p = writerProject("migrate");
    const { status } = p.atSteps(`if (call === "half written") ${send("SIGINT")}`);
    expect([status, p.tree()]).toEqual([130, p.before]);
  });

  testOnPosix("keeps a file that is saved in the last run, and says so when interrupted", () => {
    const p = writerProject("migrate", inLastRun(save("src/a.js") + interrupt("SIGINT")));
    const { status, stderr } = p.ownkey(p.args);
    expect([status, p.read("src/a.js").endsWith(MINE)]).toEqual([130, true]);
    expect(stderr).toMatch(/src\/a\.js was edited after ownkey wrote it.*\n.*Nothing else was/);
  });

  test("keeps it when the run passes, too", () => {
    const p = writerProject("migrate", inLastRun(save("src/a.js")));
    const { status, stderr } = p.ownkey(p.args);
    expect([status, p.read("src/a.js").endsWith(MINE)]).toEqual([0, true]);
    expect(stderr).toContain("src/a.js was edited during the last run");
  });

  test("does not replace pins that another command has stored meanwhile", () => {
    const stores = `require("fs").writeFileSync("ownkey-pins.json", '{ "version": 1, "pins": [] }');`;
    const p = writerProject("migrate", {
      "node_modules/a/index.js": FILES["src/a.js"],
      "test.js": FILES["test.js"].replace("./src/a", "a"),
    });
    const args = ["migrate", "--packages", "a", ...TESTS];
    expect(p.atSteps(`if (step === 1) ${stores}`, {}, args).stderr).toContain("was edited");
    expect(JSON.parse(p.read("ownkey-pins.json")).pins).toEqual([]);
  });
});

describe("fix", () => {
  test.each([[[]], [["--dry-run"]]])("%j keeps a file that is saved while it runs", (flags) => {
    // In each run that has the mend.
    const saves = `if (!require("./src/b")({}, "valueOf")) ${save("src/b.js")}`;
    const p = writerProject("fix", { "test.js": FILES["test.js"] + saves });
    const { status, stderr } = p.ownkey(["fix", ...flags, ...TESTS]);
    expect(p.read("src/b.js").replace(/(\/\/ mine\n)+$/, MINE)).toBe(FILES["src/b.js"] + MINE);
    // A dry run has nothing to give up.
    if (flags.length) return;
    expect([status, stderr]).toEqual([1, expect.stringContaining("src/b.js")]);
  });

  test("--dry-run changes nothing when its reader leaves", async () => {
    const p = writerProject("fix");
    expect([await unread(p, ["fix", "-n", ...TESTS]), p.tree()]).toEqual([0, p.before]);
  });
});
