// A folder of files outside the checkout, and the real command run in it.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { root } = require("../../../test/support/testbed");

const command = join(root, require("ownkey/package.json").bin.ownkey);
const folders = [];

afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** The folder's name has a space, an accent and glob syntax, so every test tries those. */
function project(files = {}) {
  const parent = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "ownkey-cli-")));
  folders.push(parent);
  const dir = join(parent, "my café (1)");
  fs.mkdirSync(dir);
  const path = (name) => join(dir, name);

  function write(name, content) {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    const isText = typeof content === "string" || Buffer.isBuffer(content);
    fs.writeFileSync(path(name), isText ? content : JSON.stringify(content));
  }

  const env = {
    ...process.env,
    FORCE_COLOR: undefined,
    NO_COLOR: undefined,
    // Node reads these certificates at every start, and no test connects to anything.
    NODE_EXTRA_CA_CERTS: undefined,
    OWNKEY_CACHE_DIR: join(parent, "cache"),
  };

  function node(args, { binary = process.execPath, cwd = ".", withProgress, ...options } = {}) {
    const { status, stdout, stderr } = spawnSync(binary, args, {
      encoding: "utf8",
      ...options,
      cwd: path(cwd),
      env: { ...env, ...options.env },
    });
    return { status, stdout, stderr: withProgress ? stderr : withoutProgress(stderr) };
  }

  Object.entries(files).forEach(([name, content]) => write(name, content));
  return {
    dir,
    env,
    path,
    write,
    node,
    ownkey: (args, options) => node([command, ...words(args)], options),
    read: (name) => fs.readFileSync(path(name), "utf8"),
    /** The text without the reasons that pins give. */
    unreasoned: (name) => withoutReasons(fs.readFileSync(path(name), "utf8")),
    bytes: (name) => fs.readFileSync(path(name)),
    list: (name) => fs.readdirSync(path(name), { recursive: true }).sort(),
    exists: (name) => fs.existsSync(path(name)),
    mode: (name) => fs.statSync(path(name)).mode & 0o777,

    /** The report's findings as "file:line:column construct key supplier", sorted. */
    findings(name = "ownkey-report.jsonl") {
      const lines = fs.readFileSync(path(name), "utf8").split("\n").filter(Boolean);
      const describe = ({ file, line, column, construct, key, supplier }) =>
        `${file.slice(dir.length + 1)}:${line}:${column} ${construct} ${key} ${supplier}`;
      return [...new Set(lines.map((line) => describe(JSON.parse(line))))].sort();
    },
  };
}

const withoutReasons = (text) => text.replace(/ -- (reads|writes) "[^"]*".*?prototype/g, "");

/** Whether a command shows its progress depends on the speed of the machine. */
const withoutProgress = (text) =>
  typeof text === "string" ? text.replace(/^\w+ file \d+ of \d+\n/gm, "") : text;

const words = (args) => (typeof args === "string" ? args.split(" ") : args);

/** Joins lines, and ends the last. */
const lines = (...texts) => texts.map((text) => `${text}\n`).join("");

/** Ways to save the same text. */
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a BOM": (text) => Buffer.from(`\uFEFF${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "UTF-16LE": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
};

const latin1 = (text) => Buffer.from(text, "latin1");

module.exports = { project, command, lines, ENCODINGS, latin1 };
