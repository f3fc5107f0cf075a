/** Puts the transform into Node's module loaders, by the best means that this Node has. */
import Module, { syncBuiltinESMExports } from "node:module";
import { isAbsolute } from "node:path";
import {
  type Config,
  HOOK_STATE,
  type HookState,
  isForeign,
  isOwnFile,
  realPathOf,
} from "../../../core/src";
import { hookBun } from "../bun/runtime";
import type { Setup } from "./cache/task";
import { mendCallSites } from "./call-sites";
import { translateCoverageAtExit } from "./coverage";
import { createGapFinder } from "./gaps";
import { declareHelpers } from "./helpers";
import { deferImportHooks } from "./late-import-hooks";
import { afterEachCall } from "./later-loaders";
import { type Loaded, Passes } from "./passes";
import { GuardedFiles } from "./positions";
import { type Watch, watchRequiredModules } from "./required-modules";
import { mendStacks, needsAllMaps } from "./stacks";
import { createTransform } from "./transform";

interface CommonJsModule {
  _compile(source: string, filename: string, format?: string): unknown;
}

/** The parts of `node:module` that Node 20's types leave out. */
interface Loaders {
  registerHooks(hooks: {
    load(url: string, context: object, next: (url: string, context: object) => Loaded): Loaded;
  }): { deregister(): void };
  prototype: CommonJsModule;
  _extensions: Record<string, (module: CommonJsModule, filename: string) => unknown>;
}

const loaders = Module as unknown as Loaders;

/**
 * A file is transformed in the `load` hook, or else when it reaches Node's `_compile`.
 * If `given` is a function, the modules that it needs are kept apart from the program's.
 * `beforeThreads` is called before the program can get at `node:worker_threads`.
 */
export function installHook(given: Config | (() => Config), beforeThreads?: () => void): void {
  const readConfig = typeof given === "function" ? given : () => given;
  if (process.versions.bun) return hookBun(readConfig());
  if (Object.hasOwn(process, HOOK_STATE) || isOwnCommand()) return;
  const state: HookState = {
    isPaused: false,
    modules: Object.create(null),
    uncached: new Map(),
    findGap: undefined,
  };
  Object.defineProperty(process, HOOK_STATE, { value: state });
  const config = readConfig();

  // Node can be told to pass over the maps in node_modules, where a project may itself lie.
  const mapsAll = needsAllMaps() || config.root.includes("node_modules");
  const setup: Setup = { config, isSandboxed: false, mapsAll };
  const files = new GuardedFiles();
  const transform = createTransform(setup, (file) => files.add(file));
  declareHelpers();
  mendStacks(files, mapsAll);
  mendCallSites(files);
  translateCoverageAtExit(files);
  const isSynchronous = hasSynchronousHooks(process.versions.node);
  state.findGap = createGapFinder(setup, files, isSynchronous);

  if (isSynchronous) {
    const passes = new Passes(transform, waitsForOtherCompiler());
    hookLoad(passes, beforeThreads);
    hookCompile(passes);
    return syncBuiltinESMExports();
  }
  syncBuiltinESMExports();
  beforeThreads?.();
  const notice = deferImportHooks(setup, files);
  const watch = watchRequiredModules(setup);
  hookCompile(new Passes(transform), (source, filename, format) => {
    if (state.isPaused) return undefined;
    notice(source);
    return watch(source, filename, format);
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

function hookLoad(passes: Passes, beforeThreads: (() => void) | undefined): void {
  const { registerHooks } = loaders;
  const register = (): ReturnType<typeof registerHooks> =>
    registerHooks({
      load(url, context, next) {
        if (url === "node:worker_threads") beforeThreads?.();
        return passes.loaded(url, next(url, context));
      },
    });
  register();
  let outermost: ReturnType<typeof register> | undefined;
  afterEachCall("registerHooks", () => {
    outermost?.deregister();
    outermost = register();
  });

  // It passes no hook.
  const { getBuiltinModule } = process;
  process.getBuiltinModule = (id: string) => {
    if (id === "worker_threads" || id === "node:worker_threads") beforeThreads?.();
    return getBuiltinModule(id) as never;
  };
}

/**
 * @babel/register and ts-node each put their own `_compile` on the module, and then call Node's loader.
 * They go first: ts-node would check the types of the guards, and @babel/register would cache them
 * under the time of the file, whatever their mode. So does nyc, which must count the file as it was written.
 */
function waitsForOtherCompiler(): (filename: string, format: Loaded["format"]) => boolean {
  const waiting = new Set<string>();
  const load = loaders._extensions[".js"];
  loaders._extensions[".js"] = function (module, filename) {
    if (Object.hasOwn(module, "_compile")) waiting.add(filename);
    else waiting.delete(filename);
    return load.call(this, module, filename);
  };
  const hasNyc = Boolean(process.env.NYC_CONFIG);
  return (filename, format) => waiting.has(filename) || (hasNyc && !format?.startsWith("module"));
}

/** Hooks on `require.extensions` would miss `.cjs` files, required ES modules and extensionless programs. */
function hookCompile(passes: Passes, watch?: Watch): void {
  const run = loaders.prototype._compile;
  loaders.prototype._compile = function (source, filename, format) {
    // Whatever its extension is, it is about to run as JavaScript.
    const kind = format ?? (isForeign(filename) ? "javascript" : format);
    const code = isAbsolute(filename) ? passes.compiling(source, filename, kind) : source;
    const finish = watch?.(source, filename, format);
    try {
      return run.call(this, code, filename, format);
    } finally {
      finish?.();
    }
  };
}
