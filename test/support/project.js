// Throwaway projects outside the checkout, and a way to run Node in them.
const { execFile } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { root, testbedPath, toolchainPath } = require("./testbed");

const made = [];
afterAll(() => made.splice(0).forEach((dir) => fs.rmSync(dir, { recursive: true, force: true })));

/** Settings of whoever runs the tests must not reach a project. */
const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(OWNKEY_|NODE_OPTIONS|NODE_PATH|NODE_ENV|JEST_|FORCE_COLOR|npm_(?!config_))/.test(name),
  ),
);

class Project {
  /** The name has a space and an accent, as users' folders do. */
  constructor(files = {}, prefix = "ownkey café ", parent = tmpdir()) {
    this.dir = fs.realpathSync(fs.mkdtempSync(join(parent, prefix)));
    made.push(this.dir);
    this.write(files);
  }

  path(...parts) {
    return join(this.dir, ...parts);
  }

  /** Values are text, bytes, or data to store as JSON. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      const isRaw = typeof content === "string" || Buffer.isBuffer(content);
      fs.writeFileSync(this.path(name), isRaw ? content : JSON.stringify(content));
    }
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  /** Links this checkout, or packages of the testbed. `"vite=vite-7"` links one under another name. */
  link(...names) {
    return this.#linkFrom(testbedPath, names);
  }

  /** The same for the packages of testbed/toolchains. */
  linkTools(...names) {
    return this.#linkFrom(toolchainPath, names);
  }

  #linkFrom(pathOf, names) {
    for (const each of names) {
      const [name, source = name] = each.split("=");
      const link = this.path("node_modules", name);
      fs.mkdirSync(dirname(link), { recursive: true });
      fs.symlinkSync(source === "ownkey" ? root : pathOf(source), link, "junction");
    }
    return this;
  }

  /** Copies the built package in, for hosts that treat what is really inside node_modules apart. */
  copyOwnkey() {
    const copy = this.path("node_modules/ownkey");
    for (const name of ["package.json", "dist", "swc"]) {
      fs.cpSync(join(root, name), join(copy, name), { recursive: true });
    }
    fs.symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
    return this;
  }

  /** Resolves to `{ status, stdout, stderr }`, whatever the status. */
  run(command, args, { env, cwd = "." } = {}) {
    const options = {
      cwd: this.path(cwd),
      env: { ...cleanEnv, NO_COLOR: "1", ...env },
      maxBuffer: Infinity,
      timeout: 280_000,
    };
    return new Promise((resolve) => {
      execFile(command, args, options, (error, stdout, stderr) =>
        resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
      );
    });
  }

  /** The output of a command that must succeed. */
  async output(command, args, options) {
    const { status, stdout, stderr } = await this.run(command, args, options);
    if (status !== 0)
      throw new Error(`${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
    return stdout;
  }

  /** The JSON that a Node program prints on its last line. */
  async json(args, { node = process.execPath, ...options } = {}) {
    return JSON.parse((await this.output(node, args, options)).trim().split("\n").at(-1));
  }
}

/** The line and column of `needle` in `text`, as `line:column`. */
function positionOf(needle, text) {
  const lines = text.slice(0, text.indexOf(needle)).split("\n");
  if (!text.includes(needle)) throw new Error(`No ${needle} in the text.`);
  return `${lines.length}:${lines.at(-1).length + 1}`;
}

/** For what Windows lacks: file modes, signals, a shell, and control characters in names. */
const testOnPosix = process.platform === "win32" ? test.skip : test;

module.exports = { testOnPosix, Project, positionOf, cleanEnv };
