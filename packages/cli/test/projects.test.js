// What the commands take a project to be: its workspaces, its checkout and the files that git has.
const { cpSync, mkdirSync, rmSync, symlinkSync } = require("node:fs");
const { lines, project } = require("./project");

const NAME = "ownkey.config.json";
const LOOP = "for (const k in Object.create({ a: 1 }));";

function git(p, words, cwd) {
  const args = ["-c", "user.name=test", "-c", "user.email=test@localhost", ...words.split(" ")];
  expect(p.node(args, { binary: "git", cwd }).status).toBe(0);
}

const scanned = (p, ...args) =>
  JSON.parse(p.ownkey(["scan", "--format=json", ...args]).stdout).files;

test("scan takes every file that git tracks or would", () => {
  const names = ["a.js", "build/a.js", "build/forced.js", "gone.gen.js", "[x]/build/deep/a.js"];
  const p = project({
    ...Object.fromEntries([...names, "[x]/build/b.gen.js"].map((name) => [name, ""])),
    ".gitignore": "build/\n*.gen.js\n",
    "[x]/.gitignore": "!build/\n",
  });
  git(p, "init --quiet");
  git(p, "add --force build/forced.js gone.gen.js");
  rmSync(p.path("gone.gen.js"));
  const files = (...args) => scanned(p, ...args).map(({ file }) => file);
  expect(files()).toEqual(["[x]/build/deep/a.js", "a.js", "build/forced.js"]);
  expect(files("[x]/build")).toEqual(["[x]/build/deep/a.js"]);
});

describe("from the root of a monorepo", () => {
  const FILES = {
    [NAME]: {},
    "a.js": "a[b];",
    [`packages/one/${NAME}`]: { lookups: "own", exclude: "vendor" },
    "packages/one/a.js": "a[b];",
    "packages/one/vendor/a.js": "a[b];",
    "packages/two/a.js": "a[b];",
  };

  test("scan and build follow each workspace's config", () => {
    const p = project(FILES);
    expect(scanned(p).map(({ file, sites }) => `${file} ${sites[0].setting}`)).toEqual([
      "a.js lookups=inherited",
      "packages/one/a.js lookups=own",
      "packages/two/a.js lookups=inherited",
    ]);
    expect(p.ownkey("build packages/one/a.js").stdout).toContain("_ownkey_atOwn(");
  });

  test.each([
    ["one", { exclude: "vendor" }, '"lookups" went from "own" to "inherited"'],
    ["two", { loops: "off" }, '"loops" went from "own" to "off"'],
    ["two", { exclude: "*.js" }, '"exclude" now has "*.js"'],
    ["two", { include: "!a.js" }, '"include" now has "!a.js"'],
  ])("check fails when the config of %s becomes %j", (name, config, message) => {
    const p = project(FILES);
    p.ownkey("check --update");
    expect(p.ownkey("check").status).toBe(0);
    p.write(`packages/${name}/${NAME}`, config);
    expect(p.ownkey("check")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`The config of packages/${name} guards less: ${message}.`),
    });
  });

  test("a mistake in a workspace's config stops the command", () => {
    const p = project({ ...FILES, [`packages/two/${NAME}`]: { loop: 1 } });
    expect(p.ownkey("scan")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${NAME}:1:2: unknown option "loop"`),
    });
  });
});

test("a package that is not installed and a glob that matches nothing are named", () => {
  const p = project({
    [NAME]: { include: ["src/**/*.js", "scr", "!none"], packages: ["deep", "linked", "minimst"] },
    "src/a.js": "",
    "node_modules/@a/b/node_modules/deep/index.js": "",
    "node_modules/.pnpm/linked@1.0.0/node_modules/linked/index.js": "",
  });
  const warnings = lines(
    `ownkey: ${p.path(NAME)}: "include" has "scr", which matches no file.`,
    `ownkey: ${p.path(NAME)}: "packages" has "minimst", which is not installed.`,
  );
  expect(p.ownkey("scan")).toMatchObject({ status: 0, stderr: warnings });
  expect(p.node(["--require", require.resolve("ownkey/register"), "src/a.js"]).stderr).toBe(
    warnings,
  );
  const { stderr } = p.ownkey(["run", process.execPath, "src/a.js"]);
  expect(stderr.split(warnings)).toHaveLength(2);
});

test("build and check take `export v from`, and other syntax by its parser plugin", () => {
  const p = project({ "a.js": 'export v from "m"; o[k];', "b.js": "a = do { o[k] };" });
  expect(p.ownkey("build a.js").stdout).toMatch(/export v from "m";\n_ownkey_at/);
  expect(p.ownkey("check --update").stderr).toMatch(
    /b\.js:1:5: .*"doExpressions".*"parserPlugins"/,
  );
  expect(p.ownkey("check --update --parser-plugins doExpressions").status).toBe(0);
  p.write(NAME, { parserPlugins: ["doExpressions"] });
  expect(p.ownkey("build b.js").stdout).toMatch(/do \{\s+_ownkey_at/);
});

describe("pin edits only the project that it runs in", () => {
  const PINNED = `// ownkey: loops=inherited\n${LOOP}`;
  const run = (p, cwd, file = "a.js") =>
    p.ownkey(["run", "--report", p.path("r.jsonl"), process.execPath, file], { cwd });

  test.each([
    [".", "trees/next", [LOOP, PINNED]],
    ["trees/next", ".", [PINNED, LOOP]],
  ])("with a report from %s, in the worktree %s", (from, cwd, expected) => {
    const p = project({ "a.js": LOOP });
    for (const words of ["init --quiet", "add .", "commit --quiet --no-gpg-sign -m a"])
      git(p, words);
    git(p, "worktree add --quiet trees/next");
    run(p, from);
    expect(p.ownkey(["pin", p.path("r.jsonl")], { cwd }).status).toBe(0);
    expect([p.unreasoned("a.js"), p.unreasoned("trees/next/a.js")]).toEqual(expected);
  });

  test("with another checkout's report, of a file that this one lacks", () => {
    const [theirs, ours] = [project({ "a.js": LOOP }), project()];
    run(theirs, ".");
    expect(ours.ownkey(["pin", theirs.path("r.jsonl")]).status).toBe(1);
    expect(theirs.read("a.js")).toBe(LOOP);
  });

  test("with a finding above the project, or behind a link that leaves it", () => {
    const p = project({
      "app/package.json": {},
      "app/main.js": 'require("../lib/a");',
      "lib/a.js": LOOP,
    });
    run(p, "app", "main.js");
    const refusal = { status: 1, stderr: expect.stringContaining("outside this project") };
    expect(p.ownkey("pin ../r.jsonl", { cwd: "app" })).toMatchObject(refusal);

    run(p, ".", "lib/a.js");
    const other = project();
    mkdirSync(other.path(".git"));
    cpSync(p.path("r.jsonl"), other.path("r.jsonl"));
    symlinkSync(p.path("lib"), other.path("lib"), "junction");
    expect(other.ownkey("pin r.jsonl")).toMatchObject(refusal);
    expect(p.read("lib/a.js")).toBe(LOOP);
  });
});

test("a host that comes to the project through a link gets its config", () => {
  const { loadConfig, optionsFor } = require("../../../dist/core/src");
  const p = project({ [NAME]: { exclude: "src/vendor" }, "src/vendor/a.js": "", "src/a.js": "" });
  require("node:fs").symlinkSync(p.dir, p.path("../link"), "junction");
  const config = loadConfig(p.path("../link"));
  expect(
    ["src/a.js", "src/vendor/a.js"].map((name) => optionsFor(config, p.path(`../link/${name}`))),
  ).toEqual([{}, undefined]);
});
