// What the Node hook costs a program whose every package is guarded: time to start, and disk.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { join } = require("node:path");
const { installLibraries } = require("../../test/dependencies/install");
const { PROGRAMS } = require("../../test/dependencies/programs");
const { combine, median, summarize, turnOrder } = require("../statistics");

const HOOK = ["--import", "ownkey/register"];
const CACHE = "node_modules/.cache/ownkey";

/** Starts per round. A cold start takes long, and varies little. */
const TURNS = 3;

/** One program that runs most of the others. It loads over ten times as many files as they do on average. */
const ALL_AT_ONCE = "all at once";

function measureStartup(engine, { folder: parent, rounds, progress }) {
  const folder = join(parent, "startup");
  const together = Object.keys(PROGRAMS).filter((file) => !/core-js|sinon|chai/.test(file));
  if (!fs.existsSync(folder)) {
    const all = together.map((file) => `require("./${file}");`).join("\n");
    installLibraries(folder, { ...PROGRAMS, [`${ALL_AT_ONCE}.js`]: all });
  }
  const clear = () => fs.rmSync(join(folder, CACHE), { recursive: true, force: true });

  function time(args) {
    const start = performance.now();
    const { status, stderr } = spawnSync(engine.binary, args, { cwd: folder, encoding: "utf8" });
    if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${stderr}`);
    return performance.now() - start;
  }

  function row(file) {
    progress(`Starting ${file} on ${engine.title}`);
    clear();
    const cold = time([...HOOK, file]);
    const variants = { plain: [file], warm: [...HOOK, file] };
    const samples = Array.from({ length: rounds * TURNS }, (_, turn) =>
      Object.fromEntries(
        turnOrder(Object.keys(variants), turn).map((name) => [name, time(variants[name])]),
      ),
    );
    const ratioOf = (round) =>
      median(
        samples.slice(round * TURNS, (round + 1) * TURNS).map(({ plain, warm }) => warm / plain),
      );
    const plain = median(samples.map((sample) => sample.plain));
    return {
      plain,
      cold: summarize([cold / plain]),
      warm: summarize(Array.from({ length: rounds }, (_, round) => ratioOf(round))),
    };
  }

  const rows = Object.keys(PROGRAMS).map(row);
  const mean = {
    warm: combine(rows.map(({ warm }) => warm)),
    cold: combine(rows.map(({ cold }) => cold)),
  };
  const range = (name) =>
    [Math.min, Math.max].map((pick) => pick(...rows.map((each) => each[name].value)));
  return {
    engine,
    count: rows.length,
    mean,
    cold: range("cold"),
    warm: range("warm"),
    large: row(`${ALL_AT_ONCE}.js`),
    largeFiles: sizeOf(folder).files,
  };
}

/** Fills the cache with every file of every package. */
function measureDisk({ folder: parent, progress }) {
  const folder = join(parent, "startup");
  progress("Filling the cache");
  fs.rmSync(join(folder, CACHE), { recursive: true, force: true });
  const command = join(folder, "node_modules/ownkey", require("ownkey/package.json").bin.ownkey);
  const { status, stderr } = spawnSync(process.execPath, [command, "warm"], {
    cwd: folder,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  const scripts = fs
    .readdirSync(join(folder, "node_modules"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith("."))
    .flatMap(({ name }) => filesIn(join(folder, "node_modules", name)))
    .filter((file) => /\.[cm]?js$/.test(file));
  return { ...sizeOf(folder), sourceBytes: bytesOf(scripts) };
}

const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => fs.statSync(path).isFile());

const bytesOf = (files) => files.reduce((sum, file) => sum + fs.statSync(file).size, 0);

function sizeOf(folder) {
  const entries = filesIn(join(folder, CACHE, "hook-v2"));
  return { files: entries.length, bytes: bytesOf(entries) };
}

module.exports = { measureStartup, measureDisk };
