const { project } = require("./project");

const COMMANDS = {
  migrate: "migrate -- node a.js",
  build: "build a.js",
  run: "run -- node a.js",
  pin: "pin r.jsonl",
  scan: "scan",
  check: "check --update",
};

test("--help lists the commands, and --version is the package's", () => {
  const p = project();
  const { status, stdout } = p.ownkey("--help");
  expect(status).toBe(0);
  for (const name of Object.keys(COMMANDS)) expect(stdout).toMatch(new RegExp(`^  ${name} `, "m"));
  expect(p.ownkey("--version").stdout).toBe(`${require("ownkey/package.json").version}\n`);
});

test("--help leads with the four steps, and has the other commands apart", () => {
  const [steps, first, later] = project()
    .ownkey("--help")
    .stdout.split(/^(?:Commands for those steps|Tools for later):$/m);
  expect(steps).toMatch(/1\. ownkey audit .*\n.*migrate .*\n.*your build .*\n.*4\. ownkey verify/);
  expect(first.match(/(?<=^ {2})\w+/gm)).toEqual(["audit", "migrate", "verify"]);
  expect(later).toMatch(/^ {2}scan /m);
});

test.each(Object.keys(COMMANDS))("%s --help has examples", (name) => {
  const { stdout } = project().ownkey([name, "--help"]);
  expect(stdout).toContain(`Examples:\n  ownkey ${name}`);
});

test.each([
  [[], "Usage: ownkey"],
  ["biuld", "Did you mean build?"],
  ["build a.js --loops all", "Allowed choices are own, inherited, off."],
  ["scan --depth x", "whole number"],
  ["scan --config none.json", "none.json"],
  ["run", "missing required argument 'command'"],
])("bad arguments exit with 2: %s", (args, message) => {
  const expected = { status: 2, stdout: "", stderr: expect.stringContaining(message) };
  expect(project({ "a.js": "" }).ownkey(args)).toEqual(expected);
});

test.each(Object.values(COMMANDS))("a mistake in the config stops %s", (args) => {
  const p = project({ "a.js": "", "r.jsonl": "", "ownkey.config.json": '{\n  "loop": "own"\n}' });
  const { status, stderr } = p.ownkey(args);
  expect(status).toBe(2);
  expect(stderr).toContain('ownkey.config.json:2:3: unknown option "loop"');
});

test("colour needs a terminal or FORCE_COLOR, and NO_COLOR wins", () => {
  const p = project({ "a.js": "a[b]" });
  const isColored = (env) => p.ownkey("scan", { env }).stdout.includes("\x1b[");
  expect(isColored({ CI: "1" })).toBe(false);
  expect(isColored({ FORCE_COLOR: "1" })).toBe(true);
  expect(isColored({ FORCE_COLOR: "1", NO_COLOR: "1" })).toBe(false);
});
