// Runs one form of a test in a fresh realm. Needs Node 24 with --experimental-vm-modules.
const { readFileSync } = require("node:fs");
const { dirname, resolve } = require("node:path");
const { setImmediate } = require("node:timers/promises");
const vm = require("node:vm");

const harnessScripts = new Map();

/**
 * Resolves to why the test failed, or to undefined. `compile(source, filename, sourceType)` gives
 * the code of the test and of the modules that it imports. The harness is never transformed.
 */
async function execute(test, source, compile) {
  const printed = [];
  const context = createRealm(printed);
  const loader = new ModuleLoader(context, compile);
  let phase = "parse";
  try {
    for (const file of test.harness) harnessScript(file).runInContext(context);
    const code = compile(source, test.filename, test.sourceType);
    if (test.sourceType === "module") {
      const module = loader.define(test.filename, code);
      phase = "resolution";
      await loader.link(module);
      phase = "runtime";
      await settled(module.evaluate());
    } else {
      const script = new vm.Script(code, loader.optionsFor(test.filename));
      phase = "runtime";
      script.runInContext(context);
    }
  } catch (error) {
    const isWanted = test.negative?.phase === phase && test.negative.type === nameOf(error);
    return isWanted ? undefined : `${phase}: ${nameOf(error)}: ${error?.message}`;
  }
  if (test.negative) return `no ${test.negative.type} was thrown`;
  if (!test.isAsync) return undefined;
  await setImmediate();
  if (printed.includes("Test262:AsyncTestComplete")) return undefined;
  return printed.at(-1) ?? "it never finished";
}

const nameOf = (error) => error?.constructor?.name;

/** Nothing here waits for I/O, so a promise that outlasts the pending jobs never settles. */
function settled(promise) {
  const stall = setImmediate().then(() => Promise.reject(new Error("it never finished")));
  return Promise.race([promise, stall]);
}

function harnessScript(filename) {
  if (!harnessScripts.has(filename)) {
    harnessScripts.set(filename, new vm.Script(readFileSync(filename, "utf8"), { filename }));
  }
  return harnessScripts.get(filename);
}

function createRealm(printed) {
  // A contextified global would put Node's interceptors in the way of global declarations.
  const global = vm.createContext(vm.constants.DONT_CONTEXTIFY);
  const define = (name, value) =>
    Object.defineProperty(global, name, { value, writable: true, configurable: true });
  define("print", (line) => printed.push(String(line)));
  define("$262", {
    global,
    createRealm: () => createRealm(printed).$262,
    evalScript: (code) => vm.runInContext(code, global),
    detachArrayBuffer: (buffer) => void structuredClone(buffer, { transfer: [buffer] }),
  });
  return global;
}

class ModuleLoader {
  #modules = new Map();
  #linking = Promise.resolve();

  constructor(context, compile) {
    this.context = context;
    this.compile = compile;
  }

  optionsFor(filename) {
    const importModuleDynamically = async (specifier) => {
      const module = this.#load(specifier, filename);
      await this.link(module);
      if (module.status !== "evaluating") await module.evaluate();
      return module;
    };
    return { context: this.context, filename, identifier: filename, importModuleDynamically };
  }

  define(filename, code) {
    this.#modules.set(filename, new vm.SourceTextModule(code, this.optionsFor(filename)));
    return this.#modules.get(filename);
  }

  /** One at a time, since Node cannot link a module twice or two graphs that overlap. */
  link(module) {
    const linker = (specifier, { identifier }) => this.#load(specifier, identifier);
    const linked = this.#linking.then(() => module.status === "unlinked" && module.link(linker));
    this.#linking = linked.catch(() => {});
    return linked;
  }

  #load(specifier, importer) {
    const filename = resolve(dirname(importer), specifier);
    if (this.#modules.has(filename)) return this.#modules.get(filename);
    const source = readFileSync(filename, "utf8");
    const code = filename.endsWith(".json")
      ? `export default JSON.parse(${JSON.stringify(source)});`
      : this.compile(source, filename, "module");
    return this.define(filename, code);
  }
}

module.exports = { execute };
