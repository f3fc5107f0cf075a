// Where programs run. `start(entry)` runs one, after `prepare` has been through its files.
const { execFile } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { basename, dirname, join } = require("node:path");
const { bunBinary, hermesBinary, nodeBinary } = require("../../support/testbed");
const { esbuild, terser, toEs5 } = require("./prepare");
const { inThreads } = require("./threads");

const LAUNCH = join(__dirname, "launch.js");

/** Several checks read their result with it. */
const OBJECT_ENTRIES = `Object.defineProperty(Object, "entries", { value: function (object) {
  return Object.keys(object).map(function (key) { return [key, object[key]]; });
} })`;

/** `command(name)` starts the file of that name, in its folder. */
const inProcess = (command) => (entry) => {
  const [binary, ...args] = command(basename(entry));
  return new Promise((resolve, reject) => {
    execFile(binary, args, { cwd: dirname(entry), timeout: 60_000 }, (error, stdout, stderr) => {
      if (error?.syscall) reject(new Error(`Cannot start ${binary}: ${error.code}.`));
      else resolve(stdout + stderr);
    });
  });
};

const node = (major, ...flags) => inThreads(() => nodeBinary(major), flags, LAUNCH);
const node24 = node(24);

const hermes = inProcess((entry) => [hermesBinary, "-w", entry]);

const spiderMonkey = inProcess((entry) => [
  "js102",
  "-e",
  "globalThis.evaluateInNewRealm = (source) => newGlobal().eval(source)",
  entry.endsWith(".mjs") ? "-m" : "-f",
  entry,
]);

/** CI runs the tests on Node 20, so this is the third V8. */
const thisNode = { start: inThreads(() => process.execPath, [], LAUNCH) };

const ENGINES = {
  [`Node ${parseInt(process.versions.node)}`]: thisNode,
  "Node 22": { start: node(22) },
  "Node 24": { start: node24 },
  Bun: { start: inProcess((entry) => [bunBinary, "--no-install", LAUNCH, entry]) },
  SpiderMonkey: { start: spiderMonkey },
  Hermes: { start: hermes },
  "Hermes, ES5": { start: hermes, prepare: toEs5 },
  "Duktape, ES5": {
    start: inProcess((entry) => ["duk", "-e", OBJECT_ENTRIES, entry]),
    prepare: toEs5,
  },
  "--frozen-intrinsics": { start: node(24, "--frozen-intrinsics") },
  "--disable-proto=throw": { start: node(24, "--disable-proto=throw") },
  "jest's realm": { start: inThreads(() => nodeBinary(24), [], join(__dirname, "launch-jest.js")) },
  terser: { start: node24, prepare: terser },
  esbuild: { start: node24, prepare: esbuild },
};

/** Resolves to what the program printed, followed by any errors. */
async function runOn({ start, prepare = (code) => code }, { entry, files }, fixture) {
  const folder = fs.mkdtempSync(join(tmpdir(), "ownkey-engine-"));
  try {
    for (const [name, code] of Object.entries(files)) {
      let prepared;
      try {
        prepared = prepare(code, fixture);
      } catch (error) {
        return error.message;
      }
      fs.writeFileSync(join(folder, name), prepared);
    }
    return await start(join(folder, entry));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

module.exports = { ENGINES, runOn };
