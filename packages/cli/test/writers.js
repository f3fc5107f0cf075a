// Each command that writes, a project for it, and ways to watch it step by step.
const fs = require("node:fs");
const { join } = require("node:path");
const { command, lines, project } = require("./project");

const FILES = {
  "src/a.js": lines("module.exports = (o) => {", "  for (var k in o) return k;", "};"),
  "src/b.js": lines("module.exports = (o, k) => k in o;"),
  "test.js": lines(
    'if (require("./src/a")(Object.create({ a: 1 })) !== "a") process.exit(1);',
    'require("./src/b")({}, "valueOf");',
  ),
};
const TESTS = ["--", process.execPath, "test.js"];

const WRITERS = {
  build: { args: ["build", "src/a.js", "-d", "out", "--compiler", "babel"] },
  "check --update": { args: ["check", "--update"] },
  pin: { args: ["pin"], first: ["run", ...TESTS] },
  fix: { args: ["fix", ...TESTS] },
  migrate: { args: ["migrate", ...TESTS] },
};

/** By name, the text of each file. The code also runs inside the command. */
function treeOf(fs, dir) {
  const names = fs.readdirSync(dir, { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(`${dir}/${name}`).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(`${dir}/${name}`, "utf8")]));
}

function writerProject(name, files = {}) {
  const { args, first } = WRITERS[name];
  const p = project({ ...FILES, ...files });
  // What a killed command leaves there goes when the project does.
  const temporary = p.path("../tmp");
  fs.mkdirSync(temporary);
  p.env.TMPDIR = temporary;
  if (first) p.ownkey(first);
  const tree = () => treeOf(fs, p.dir);
  const before = tree();
  const steps = join(__dirname, "steps.js");

  /** Runs the command, and `code` at each of its steps. */
  const atSteps = (code, env, words = args) =>
    p.node(["-r", steps, command, ...words], { env: { AT_STEP: code, ...env } });

  return {
    ...p,
    args,
    before,
    tree,
    atSteps,
    /** The project at each step of one run, which is what SIGKILL would leave at that step. */
    history(env, words) {
      const log = p.path("../history.jsonl");
      fs.writeFileSync(log, "");
      const line = `JSON.stringify({ call, tree: (${treeOf})(fs, ".") }) + "\\n"`;
      const result = atSteps(`fs.appendFileSync(${JSON.stringify(log)}, ${line})`, env, words);
      const entries = fs.readFileSync(log, "utf8").split("\n").filter(Boolean);
      return { ...result, steps: entries.map((entry) => JSON.parse(entry)) };
    },
    reset() {
      for (const entry of fs.readdirSync(p.dir)) fs.rmSync(p.path(entry), { recursive: true });
      for (const [file, text] of Object.entries(before)) p.write(file, text);
    },
  };
}

/** The files of `tree` that are neither as they were nor as they end up. */
function unfinishedIn(tree, before, after) {
  const names = new Set([...Object.keys(before), ...Object.keys(tree)]);
  return [...names].filter((name) => ![before[name], after[name]].includes(tree[name]));
}

/** Without a temporary folder, drafts lie beside their files, as they always do on some systems. */
const DRAFTS_BESIDE = { TMPDIR: "/no such folder" };
const hasDraftsOutside = process.platform !== "win32" && !fs.existsSync("/sys/fs/selinux/enforce");

module.exports = {
  DRAFTS_BESIDE,
  FILES,
  hasDraftsOutside,
  TESTS,
  unfinishedIn,
  writerProject,
  WRITERS,
};
