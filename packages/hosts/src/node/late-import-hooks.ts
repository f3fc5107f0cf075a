/**
 * On a Node without synchronous hooks, those for `import` need a thread that takes as long to start
 * as Node itself. A CommonJS program gets it only once it loads a file that may import something.
 */
import { readFileSync } from "node:fs";
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { distFile, loadsAsModule, loadThreads, realPathOf, type Setup } from "../../../core/src";
import type { Stacks } from "./stacks";

/** It also matches in a string, which may be evaluated later. */
const MAY_IMPORT = /\bimport\s*[(/{*"']|\bexport\s*[{*]|^\s*import\s/m;

/** Returns the function that must see each source before `require` runs it. */
export function deferImportHooks(setup: Setup, stacks: Stacks): (source: string) => void {
  let isRegistered = false;
  function register(): void {
    isRegistered = true;
    // Node runs a `--require` again in the hooks' own thread, the only one without a parent's port.
    const { isMainThread, parentPort } = loadThreads();
    if (!isMainThread && !parentPort) return;
    const port = stacks.openPort();
    const hooks = pathToFileURL(distFile("hosts/src/node/import-hooks.js"));
    Module.register(
      hooks,
      Object.assign(Object.create(null), { data: { setup, port }, transferList: [port] }),
    );
  }
  if (!startsAsCommonJs()) register();
  return (source) => void (!isRegistered && MAY_IMPORT.test(source) && register());
}

/** Whether ownkey is all that has run, and a CommonJS file is all that is to run. */
function startsAsCommonJs(): boolean {
  const flags = [process.env.NODE_OPTIONS ?? "", ...process.execArgv].join(" ");
  const [before, after] = flags.split(/(?:--import|--require|-r)[ =]ownkey\/register(?!\S)/);
  const isOnlyFlag =
    after !== undefined && /^(\s|--max-[\w-]+=\d+|--enable-source-maps)*$/.test(before + after);
  const [, main] = process.argv;
  if (!isOnlyFlag || !main) return false;
  try {
    const source = readFileSync(main, "utf8");
    // Node takes a file for an ES module if this fails.
    compileFunction(source.replace(/^#!.*/, ""), [
      "exports",
      "require",
      "module",
      "__filename",
      "__dirname",
    ]);
    return !loadsAsModule(realPathOf(main), source);
  } catch {
    return false;
  }
}
