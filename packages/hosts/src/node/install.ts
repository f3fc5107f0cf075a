/** Puts the transform into Node's module loaders, by the best means that this Node has. */
import Module from "node:module";
import { isAbsolute } from "node:path";
import {
  type Config,
  HOOK_STATE,
  type HookState,
  isForeign,
  isOwnFile,
  optionsFor,
  printable,
  realPathOf,
  type Setup,
} from "../../../core/src";
import { hookBun } from "../bun/runtime";
import { translateCoverageAtExit } from "./coverage";
import { declareHelpers } from "./helpers";
import { deferImportHooks } from "./late-import-hooks";
import { needsAllMaps, Stacks } from "./stacks";
import {
  createTransform,
  type Loaded,
  type Transform,
  transformLoaded,
  untouched,
} from "./transform";

interface CommonJsModule {
  _compile(source: string, filename: string, format?: string): unknown;
}

/** The parts of `node:module` that Node 20's types leave out. */
interface Loaders {
  registerHooks(hooks: {
    load(url: string, context: object, next: (url: string, context: object) => Loaded): Loaded;
  }): void;
  prototype: CommonJsModule;
  _extensions: Record<string, (module: CommonJsModule, filename: string) => unknown>;
}

const loaders = Module as unknown as Loaders;

/** A CommonJS file is transformed in the `load` hook, or else when it reaches Node's `_compile`. */
export function installHook(config: Config): void {
  if (process.versions.bun) return hookBun(config);
  if (Object.hasOwn(process, HOOK_STATE) || isOwnCommand()) return;
  const state: HookState = { isPaused: false, modules: Object.create(null) };
  Object.defineProperty(process, HOOK_STATE, { value: state });

  declareHelpers();
  translateCoverageAtExit();
  // Node can be told to pass over the maps in node_modules, where a project may itself lie.
  const mapsAll = needsAllMaps() || config.root.includes("node_modules");
  const setup: Setup = { config, isSandboxed: false, mapsAll };
  const stacks = new Stacks(mapsAll);
  const prepare = createTransform(setup);
  const transform = onceEach((source, filename, format) => {
    const prepared = prepare(source, filename, format);
    stacks.add(filename, prepared.mappings);
    return prepared;
  });
  if (hasSynchronousHooks(process.versions.node)) {
    /** The files that another tool must compile first. */
    const waiting = new Set<string>();
    noteOtherCompilers(waiting);
    hookLoad(transform.early, waiting);
    hookCompile(transform.last);
    return;
  }
  const notice = deferImportHooks(setup, stacks);
  hookCompile((source, filename, format) => {
    notice(source);
    if (hasStaticImports(source, format) && optionsFor(config, filename)) warnOnce(filename);
    return transform.last(source, filename, format);
  });
}

/** A script of the project's may start `ownkey build`, whose compilers must stay as they are. */
function isOwnCommand(): boolean {
  const [, script = ""] = process.argv;
  return /(ownkey|cli.src.index\.js)$/.test(script) && isOwnFile(realPathOf(script));
}

/** Earlier releases have them too, but there they break CommonJS that other hooks load. */
export function hasSynchronousHooks(version: string): boolean {
  const since: Record<string, string> = { 22: "22.22.3", 24: "24.11.1" };
  const first = since[version.split(".")[0]] ?? "25.1.0";
  // Not `localeCompare`, whose first call takes milliseconds.
  const rank = (text: string): number =>
    text.split(".", 3).reduce((sum, part) => sum * 1000 + Number.parseInt(part), 0);
  return rank(version) >= rank(first);
}

function onceEach(transform: Transform): { early: Transform; last: Transform } {
  /** For each file that `early` has transformed, what the names of its helpers start with. */
  const prefixes = new Map<string, string>();
  return {
    early(source, filename, format) {
      const result = transform(source, filename, format);
      prefixes.set(filename, result.prefix);
      return result;
    },
    last(source, filename, format) {
      const prefix = prefixes.get(filename);
      prefixes.delete(filename);
      // A tool such as tsx throws the early result away, and reads the file again.
      const isDone = prefix !== undefined && source.includes(prefix);
      return isDone ? untouched(source) : transform(source, filename, format);
    },
  };
}

function hookLoad(transform: Transform, waiting: ReadonlySet<string>): void {
  const onLoad: Transform = (source, filename, format) => {
    // Node has yet to scan this text for a compiled `export *`, by a pattern that guards would break.
    const isScanned = format === "commonjs" && source.includes("Object.keys(");
    // nyc must count the file as it was written, and gets it between here and `_compile`.
    const waits =
      waiting.has(filename) || (process.env.NYC_CONFIG && !format?.startsWith("module"));
    return isScanned || waits ? untouched(source) : transform(source, filename, format);
  };
  loaders.registerHooks({
    load: (url, context, next) => transformLoaded(onLoad, url, next(url, context)),
  });
}

/**
 * @babel/register and ts-node each put their own `_compile` on the module, and then call this.
 * They go first: ts-node would check the types of the guards, and @babel/register would cache them
 * under the time of the file, whatever their mode.
 */
function noteOtherCompilers(waiting: Set<string>): void {
  const load = loaders._extensions[".js"];
  loaders._extensions[".js"] = function (module, filename) {
    if (Object.hasOwn(module, "_compile")) waiting.add(filename);
    else waiting.delete(filename);
    return load.call(this, module, filename);
  };
}

/** Hooks on `require.extensions` would miss `.cjs` files, required ES modules and extensionless programs. */
function hookCompile(transform: Transform): void {
  const run = loaders.prototype._compile;
  loaders.prototype._compile = function (source, filename, format) {
    // Whatever its extension is, it is about to run as JavaScript.
    const kind = format ?? (isForeign(filename) ? "javascript" : format);
    const code = isAbsolute(filename) ? transform(source, filename, kind).code : source;
    return run.call(this, code, filename, format);
  };
}

function hasStaticImports(source: string, format: string | null | undefined): boolean {
  return format !== "commonjs" && /^(import|export)\b[^;(=]*["']\.\.?\//m.test(source);
}

let warned = false;

function warnOnce(filename: string): void {
  if (warned) return;
  warned = true;
  process.emitWarning(
    `ownkey: ${printable(filename)} is an ES module loaded by require(). On this Node no hook sees ` +
      "the modules that it imports, so they are not guarded. Load it with import(), or use Node 22.22.3, 24.11.1 or later.",
  );
}
