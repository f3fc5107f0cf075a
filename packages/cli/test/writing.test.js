// No command loses a user's work. test/hosts/interruptions.test.js sends real signals at each step.
const fs = require("node:fs");
const { applyEdits, editText } = require("../../../dist/cli/src/edit/edits");
const { sourceFrom } = require("../../../dist/core/src");
const { testOnPosix } = require("../../../test/support/project");
const { command, ENCODINGS, latin1, lines, project } = require("./project");
const writers = require("./writers");

const { DRAFTS_BESIDE, FILES, TESTS, unfinishedIn, writerProject, WRITERS } = writers;
const isDraft = (name) => /\.ownkey-.*\.tmp$/.test(name);
const SAVE = 'fs.appendFileSync("src/a.js", "// mine\\n")';

describe("edits", () => {
  const edit = (start, end, text) => ({ start, end, text });

  test("come in any order, and those at one offset keep theirs", () => {
    const edits = [edit(3, 3, ")"), edit(1, 3, "X"), edit(1, 1, "("), edit(1, 1, "!")];
    expect(editText("abcd", [...edits, edit(3, 4, ""), edit(0, 0, ">")])).toBe(">a(!X)");
    expect(() => editText("abcd", [edit(0, 2, ""), edit(1, 1, "x")])).toThrow("overlap");
  });

  test.each(Object.entries({ ...ENCODINGS, latin1 }))("keep the other bytes in %s", (_, save) => {
    const source = sourceFrom(save("é a è\n"), "a.js");
    expect(applyEdits(source, [edit(2, 3, "bc")]).bytes).toEqual(save("é bc è\n"));
  });
});

test.each(Object.keys(WRITERS))("at each step of %s, every file is old or finished", (name) => {
  const p = writerProject(name);
  const { status, steps } = p.history();
  const after = p.tree();
  expect([status, Object.keys(after).filter(isDraft)]).toEqual([0, []]);
  expect(after).not.toEqual(p.before);
  expect(steps.map(({ call }) => call)).toContain("half written");
  const unfinished = steps.flatMap(({ tree }) => unfinishedIn(tree, p.before, after));
  expect(unfinished.filter((file) => writers.hasDraftsOutside || !isDraft(file))).toEqual([]);
});

testOnPosix("the next run clears a draft that had to lie beside its file", () => {
  const p = writerProject("build");
  p.atSteps('if (call === "half written") process.kill(process.pid, "SIGKILL")', DRAFTS_BESIDE);
  expect(p.list("out").map(isDraft)).toEqual([true]);
  const running = `.ownkey-${process.pid}-${crypto.randomUUID()}.tmp`;
  p.write(`out/${running}`, "");
  expect(p.ownkey(p.args).status).toBe(0);
  expect(p.list("out")).toEqual([running, "a.js", "a.js.map"]);
});

test("a rename that finds the file busy is tried again, but not over a save", () => {
  const p = writerProject("pin");
  const busy = (first) =>
    `if (call === "renameSync" && !globalThis.wasBusy) {
      globalThis.wasBusy = true, ${first};
      throw Object.assign(new Error("busy"), { code: "EBUSY" });
    }`;
  expect(p.atSteps(busy(SAVE)).status).toBe(1);
  expect(p.read("src/a.js")).toBe(`${FILES["src/a.js"]}// mine\n`);
  expect(p.atSteps(busy("0")).status).toBe(0);
  expect(p.read("src/a.js")).toContain("ownkey: loops=inherited");
});

test("an update of the baseline that comes between another's reading and writing is kept", () => {
  const optOut = lines("// ownkey: off", "a[b];");
  const p = writerProject("check --update", { "one/a.js": optOut, "two/a.js": optOut });
  const other = JSON.stringify([command, "check", "--update", "two"]);
  const between = `if (step === 1) require("node:child_process").execFileSync(process.execPath, ${other})`;
  expect(p.atSteps(between, {}, ["check", "--update", "one"]).stdout).toContain("2 opt-outs");
  expect(Object.keys(JSON.parse(p.read("ownkey-baseline.json")).files)).toEqual([
    "one/a.js",
    "two/a.js",
  ]);
});

test("fix --dry-run writes nothing, not even a cache, and the command reads the user's text", () => {
  const reads = `if (require("fs").readFileSync("src/b.js", "utf8").includes("Own")) process.exit(1);`;
  const p = writerProject("fix", { "test.js": FILES["test.js"] + reads, "node_modules/a": "" });
  const { status, stdout, steps } = p.history({ OWNKEY_CACHE_DIR: undefined }, [
    "fix",
    "--dry-run",
    ...TESTS,
  ]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^\+.*hasOwnProperty/m)]);
  expect([steps, p.tree()]).toEqual([[], p.before]);
});

testOnPosix("a git in the scanned folder is not run", () => {
  const p = project({ "a.js": "a[b];", git: lines("#!/bin/sh", ": > ran") });
  fs.chmodSync(p.path("git"), 0o755);
  expect(p.ownkey("scan", { env: { PATH: `.:${p.dir}:${process.env.PATH}` } }).status).toBe(0);
  expect(p.exists("ran")).toBe(false);
});
