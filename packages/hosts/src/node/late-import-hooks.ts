/**
 * On a Node without synchronous hooks, those for `import` need a thread that takes as long to start
 * as Node itself. A CommonJS program gets it only once it loads a file that may import something.
 */
import { readFileSync } from "node:fs";
import Module, { syncBuiltinESMExports } from "node:module";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { distFile, loadThreads, realPathOf, warn } from "../../../core/src";
import { isDeclaredModule } from "./cache/guesses";
import type { Setup } from "./cache/task";
import { FLAGS, namesHook } from "./flags";
import { afterEachCall } from "./later-loaders";
import { mayStartThreads } from "./permissions";
import type { GuardedFiles } from "./positions";

/** It also matches in a string, which may be evaluated later. */
const MAY_IMPORT = /\bimport\s*[(/{*"']|\bexport\s*[{*]|^\s*import\s/m;

/** Flags that run no code, or whose value is checked apart. */
const HARMLESS_FLAG =
  /^(--import|--require|-r|--max-[\w-]+=\d+|--enable-source-maps|--(experimental-)?permission|--allow-.*|--no-warnings)$/;

/** Returns the function that must see each source before `require` runs it. */
export function deferImportHooks(setup: Setup, files: GuardedFiles): (source: string) => void {
  let isDue = true;
  function register(): void {
    isDue = false;
    // Node runs a `--require` again in the hooks' own thread, the only one without a parent's port.
    const { isMainThread, parentPort } = loadThreads();
    if (!isMainThread && !parentPort) return;
    if (!mayStartThreads()) {
      return warn(
        "on this Node, ES modules that the program imports are not guarded without --allow-worker.",
      );
    }
    const port = files.openPort();
    const hooks = pathToFileURL(distFile("hosts/src/node/import-hooks.js"));
    const { register: add } = Module;
    add(hooks, Object.assign(Object.create(null), { data: { setup, port }, transferList: [port] }));
    afterEachCall("register", () => add(hooks));
    syncBuiltinESMExports();
  }
  if (!startsAsCommonJs()) register();
  return (source) => void (isDue && MAY_IMPORT.test(source) && register());
}

/** Whether ownkey is all that has run, and a CommonJS file is all that is to run. */
function startsAsCommonJs(): boolean {
  const isOnlyFlag =
    FLAGS.some(namesHook) && FLAGS.every((flag) => namesHook(flag) || HARMLESS_FLAG.test(flag));
  const [, main] = process.argv;
  if (!isOnlyFlag || !main) return false;
  try {
    // Node takes a file for an ES module if this fails.
    const names = ["exports", "require", "module", "__filename", "__dirname"];
    compileFunction(readFileSync(main, "utf8").replace(/^#!.*/, ""), names, {
      filename: "ownkey:syntax",
    });
    return !isDeclaredModule(realPathOf(main));
  } catch {
    return false;
  }
}
