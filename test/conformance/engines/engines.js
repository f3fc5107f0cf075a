// Where programs run. `command(entry)` starts one, after `prepare` has been through its files.
const { execFile } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { bunBinary, hermesBinary, nodeBinary } = require("../../support/testbed");
const { esbuild, terser, toEs5 } = require("./prepare");

const LAUNCH = join(__dirname, "launch.js");

/** Several checks read their result with it. */
const OBJECT_ENTRIES = `Object.defineProperty(Object, "entries", { value: function (object) {
  return Object.keys(object).map(function (key) { return [key, object[key]]; });
} })`;

const node =
  (major, ...flags) =>
  (entry) => [nodeBinary(major), ...flags, LAUNCH, entry];

const hermes = (entry) => [hermesBinary, "-w", entry];

const spiderMonkey = (entry) => [
  "js102",
  "-e",
  "globalThis.evaluateInNewRealm = (source) => newGlobal().eval(source)",
  entry.endsWith(".mjs") ? "-m" : "-f",
  entry,
];

/** CI runs the tests on Node 20, so this is the third V8. */
const thisNode = { command: (entry) => [process.execPath, LAUNCH, entry] };

const ENGINES = {
  [`Node ${parseInt(process.versions.node)}`]: thisNode,
  "Node 22": { command: node(22) },
  "Node 24": { command: node(24) },
  Bun: { command: (entry) => [bunBinary, "--no-install", LAUNCH, entry] },
  SpiderMonkey: { command: spiderMonkey },
  Hermes: { command: hermes },
  "Hermes, ES5": { command: hermes, prepare: toEs5 },
  "Duktape, ES5": { command: (entry) => ["duk", "-e", OBJECT_ENTRIES, entry], prepare: toEs5 },
  "--frozen-intrinsics": { command: node(24, "--frozen-intrinsics") },
  "--disable-proto=throw": { command: node(24, "--disable-proto=throw") },
  "jest's realm": {
    command: (entry) => [nodeBinary(24), join(__dirname, "launch-jest.js"), entry],
  },
  terser: { command: node(24), prepare: terser },
  esbuild: { command: node(24), prepare: esbuild },
};

/** Resolves to what the program printed, followed by any errors. */
async function runOn({ command, prepare = (code) => code }, { entry, files }, fixture) {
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
    const [binary, ...args] = command(entry);
    return await new Promise((resolve, reject) => {
      execFile(binary, args, { cwd: folder, timeout: 60_000 }, (error, stdout, stderr) => {
        if (error?.syscall) reject(new Error(`Cannot start ${binary}: ${error.code}.`));
        else resolve(stdout + stderr);
      });
    });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

module.exports = { ENGINES, runOn };
