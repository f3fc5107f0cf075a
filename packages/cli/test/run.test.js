const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { delimiter, dirname } = require("node:path");
const { inTestbed, nodeBinary } = require("../../../test/support/testbed");
const { testOnPosix } = require("../../../test/support/project");
const { command, ENCODINGS, latin1, lines, project } = require("./project");

const RELIES = "for (const k in Object.create({ base: 'secret' }));";
const run = (p, flags, ...args) => p.ownkey(["run", ...flags, "--", process.execPath, ...args]);

test("passes on input, output, arguments and the exit code, then shows each site", () => {
  const p = project({
    "app.js": lines(
      "function Options() {}",
      'Options.prototype.retries = "secret";',
      "for (const name in new Options()) console.log(name);",
      "const counts = {};",
      'for (const word of ["valueOf", "toString", "valueOf"]) counts[word] ||= 1;',
      'console.error(process.argv.slice(2).join(), require("fs").readFileSync(0, "utf8"));',
      "process.exit(7);",
    ),
  });
  const args = ["run", "--", process.execPath, "app.js", "--report", "a b", "$HOME"];
  expect(p.ownkey(args, { input: "typed" })).toEqual({
    status: 7,
    stdout: "retries\n",
    stderr: lines(
      "--report,a b,$HOME typed",
      "",
      "app.js:5:63 update sees built-in keys",
      "  4 | const counts = {};",
      '> 5 | for (const word of ["valueOf", "toString", "valueOf"]) counts[word] ||= 1;',
      `    | ${" ".repeat(62)}^`,
      '  6 | console.error(process.argv.slice(2).join(), require("fs").readFileSync(0, "utf8"));',
      '  "valueOf", "toString" came from the built-in Object.prototype.',
      "  Hidden when enforcing, which is usually a fix. If it is meant: // ownkey: lookups=minimal",
      "",
      "app.js:3:1 loop relies on inherited keys",
      '  2 | Options.prototype.retries = "secret";',
      "> 3 | for (const name in new Options()) console.log(name);",
      "    | ^",
      "  4 | const counts = {};",
      `  "retries" came from the program's own Options.prototype.`,
      "  Enforcing would break this. If it is meant, pin it: // ownkey: loops=inherited",
      "",
      "ownkey: findings at 2 sites: 1 that enforcing would break, 1 where it would hide built-in keys.",
      "To keep what the code relies on: ownkey pin",
      "The command ended with code 7, so it may not have run all of its code.",
      "ownkey: watched 1 file with 2 sites, of which 2 ran.",
    ),
  });

  const report = p.read("ownkey-report.jsonl");
  expect(report).not.toContain("secret");
  expect(JSON.parse(report.split("\n")[0])).toEqual({
    version: 1,
    file: p.path("app.js"),
    line: 3,
    column: 1,
    construct: "loop",
    key: "retries",
    supplier: "user",
    prototype: "Options",
    root: p.dir,
    source: {
      hash: expect.stringMatching(/^[0-9a-f]{16}$/),
      offset: 54,
      excerpt: { hash: expect.stringMatching(/^[0-9a-f]{16}$/), before: 0, after: 46 },
    },
  });
});

test.each([
  ["this Node", () => process.execPath],
  ...inTestbed(["Node 22", () => nodeBinary(22)], ["Node 24", () => nodeBinary(24)]),
])("watches modules, child processes and workers on %s", (_, binary) => {
  const p = project({
    "main.mjs": lines(
      'import { execFileSync, fork } from "node:child_process";',
      'import { Worker } from "node:worker_threads";',
      'execFileSync(process.execPath, ["spawned.cjs"], { cwd: "sub" });',
      'fork("forked.mjs");',
      'new Worker("./worker.cjs");',
      'new Worker("./worker.mjs", { execArgv: [] });',
      RELIES,
    ),
    "sub/spawned.cjs": `${RELIES} process.kill(process.pid, "SIGCONT");`,
    "forked.mjs": `${RELIES} process.kill(process.pid, "SIGKILL");`,
    "worker.cjs": RELIES,
    "worker.mjs": RELIES,
  });
  const { status, stderr } = p.ownkey(["run", "--", binary(), "main.mjs"]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^\nforked\.mjs:1:1/)]);
  const sites = ["forked.mjs:1", "main.mjs:7", "sub/spawned.cjs:1", "worker.cjs:1", "worker.mjs:1"];
  expect(p.findings()).toEqual(sites.map((site) => `${site}:1 loop base user`));
});

test("writers at the same time lose no line", () => {
  const p = project({
    "main.js": 'for (const id of "abcd") require("child_process").fork("child.js", [id]);',
    "child.js": lines(
      "const keys = Array.from({ length: 100 }, (_, i) => [process.argv[2].repeat(150) + i, 1]);",
      "const o = Object.create(Object.fromEntries(keys));",
      ...Array(5).fill("for (const k in o);"),
    ),
  });
  expect(run(p, [], "main.js").stderr).toContain("and 394 more");
  expect(p.findings()).toHaveLength(4 * 5 * 100);
});

test("records from a program that plants keys, fakes the clock and replaces fs", () => {
  const p = project({
    "a.js": lines(
      'const fs = require("fs"), key = "valueOf";',
      "fs.openSync = fs.readFileSync = fs.statSync = Date.now = JSON.stringify = null;",
      'for (const name of "toJSON encoding flag signal bigint get return flush excerpt".split(" ")) {',
      "  Object.defineProperty(Object.prototype, name, { __proto__: null, value: () => 1 });",
      "}",
      "({})[key];",
    ),
  });
  expect(run(p, [], "a.js").stderr).toContain("> 6 | ({})[key];");
  expect(p.findings()).toEqual(["a.js:6:6 read valueOf builtin"]);
});

test("flags and the config reach a child in another folder, but cannot make it enforce", () => {
  const p = project({
    "conf/x.json": { order: "sorted", overrides: [{ files: "**", mode: "enforce" }] },
    "main.js": 'require("child_process").fork("a.js", { cwd: "lib" });',
    "lib/a.js":
      'require("./b"); require("x"); for (const k in { b: 1, a: 1 }) console.log(k, [][k + ""], ""["tr" + "im"]());',
    "lib/b.js": RELIES,
    "node_modules/x/index.js": `require("y"); ${RELIES}`,
    "node_modules/y/index.js": RELIES,
  });
  const flags = "--config conf/x.json --lookups own --exclude lib\\b.js --packages w,x".split(" ");
  const { stdout, stderr } = run(p, flags, "main.js");
  expect(stdout).toBe("b undefined \na undefined \n");
  expect(stderr).toContain("If the order matters, add: // ownkey: order=standard");
  expect(p.findings()).toEqual([
    "lib/a.js:1:31 loop b order",
    "lib/a.js:1:93 call trim platform",
    "node_modules/x/index.js:1:15 loop base user",
  ]);
});

test("says so when it has watched nothing, and why", () => {
  const p = project({ "a.js": RELIES, "plain.js": "" });
  const said = (...args) => p.ownkey(["run", ...args]).stderr.trim();
  expect(said("git", "--version")).toMatch(
    /^ownkey: watched nothing: 0 files, 0 sites. .* neither Node nor Bun/,
  );
  expect(said("--exclude=a.js", process.execPath, "a.js")).toMatch(
    /^ownkey: watched nothing: .*"exclude"/,
  );
  expect(said(process.execPath, "plain.js")).toMatch(/\nownkey: watched 1 file with 0 sites\. /);
});

test("keeps the user's NODE_OPTIONS", () => {
  const p = project({ "setup.js": 'console.log("set up");' });
  const env = { NODE_OPTIONS: "--import ./setup.js" };
  expect(p.ownkey(["run", process.execPath, "setup.js"], { env }).stdout).toBe("set up\nset up\n");
});

testOnPosix("watches an npm script that replaces NODE_OPTIONS, and leaves no shim behind", () => {
  const p = project({
    "package.json": { scripts: { test: "NODE_OPTIONS=--expose-gc node a.js" } },
    "a.js": `${RELIES} console.log(typeof gc);`,
    "tmp/.keep": "",
  });
  const PATH = dirname(process.execPath) + delimiter + process.env.PATH;
  const env = { PATH, TMPDIR: p.path("tmp"), NODE_DISABLE_COMPILE_CACHE: "1" };
  expect(p.ownkey("run -- npm test --silent", { env }).stdout).toBe("function\n");
  expect(p.findings()).toEqual(["a.js:1:1 loop base user"]);
  expect(p.list("tmp")).toEqual([".keep"]);
});

test("gives the same positions however the file was saved", () => {
  const saved = [...Object.values(ENCODINGS), latin1].map((save, i) => [
    `${i}.js`,
    save(`/* é */ ${RELIES}\n  ${RELIES}\nreturn;`),
  ]);
  const p = project({
    ...Object.fromEntries(saved),
    "empty.js": "",
    "main.js": `#!/usr/bin/env node\nrequire("./empty"); ${saved.map(([name]) => `require("./${name}");`).join("")}`,
  });
  expect(run(p, [], "main.js").status).toBe(0);
  expect(p.findings()).toEqual(
    saved.flatMap(([name]) => [`${name}:1:9 loop base user`, `${name}:2:3 loop base user`]),
  );
});

test("a key or a source line cannot steer the terminal, and a long line is cut", () => {
  const p = project({
    "a.js": `/*${"x".repeat(5000)}\x1b[2J*/ for (const k in Object.create({ "\\x1b[2J\\n\\x9b\\u202e": 1 }));`,
  });
  const { stderr } = run(p, [], "a.js");
  expect(stderr).toContain('"\\u001b[2J\\n\\u009b\\u202e" came from');
  expect(stderr + p.read("ownkey-report.jsonl")).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  const [, , code, marker] = stderr.split("\n");
  expect([code.length < 130, code.slice(marker.indexOf("^"))]).toEqual([
    true,
    expect.stringMatching(/^for \(/),
  ]);
});

describe("the report file", () => {
  test("is added to, after a cut-off line too, until --fresh", () => {
    const p = project({ "a.js": RELIES, "b.js": RELIES, "clean.js": "" });
    const flags = ["--report", "out/r.jsonl"];
    run(p, flags, "a.js");
    p.write("out/r.jsonl", `${p.read("out/r.jsonl")}{"version":1,"fi`);
    const { stderr } = run(p, flags, "b.js");
    expect(stderr).not.toContain("a.js");
    expect(stderr).toContain("out/r.jsonl also holds 1 finding of earlier runs.");
    expect(p.ownkey("pin out/r.jsonl").stdout).toContain("Added 2 comments");
    expect(run(p, [...flags, "--fresh"], "clean.js").stderr).toContain("no findings");
    expect(p.read("out/r.jsonl")).toBe("");
  });

  test("is never some other file", () => {
    const p = project({ "a.js": "console.log(1)" });
    const refusal = {
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("a.js is not a report"),
    };
    expect(run(p, ["--fresh", "--report", "a.js"], "a.js")).toEqual(refusal);
    expect(p.read("a.js")).toBe("console.log(1)");
  });
});

testOnPosix("ends as a shell would when the command is missing, not executable or killed", () => {
  const p = project({ "a.txt": "" });
  expect(p.ownkey("run -- no-such-command")).toMatchObject({
    status: 127,
    stderr: "ownkey: cannot run no-such-command: command not found.\n",
  });
  expect(p.ownkey("run -- ./a.txt").status).toBe(126);
  expect(run(p, [], "-e", 'process.kill(process.pid, "SIGKILL")').status).toBe(137);
});

testOnPosix("stopping it stops a server, and still shows the findings", async () => {
  const p = project({ "server.js": `${RELIES} console.log("up"); setTimeout(() => {}, 60000);` });
  const child = spawn(process.execPath, [command, "run", process.execPath, "server.js"], {
    cwd: p.dir,
    env: p.env,
  });
  await once(child.stdout, "data");
  child.kill("SIGTERM");
  const [stderr, [code]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
  expect([code, stderr.join("")]).toEqual([143, expect.stringContaining("server.js:1:1 loop")]);
});
