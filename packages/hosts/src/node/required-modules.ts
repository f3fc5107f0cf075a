/**
 * Without synchronous hooks, Node reads what a required ES module imports past every hook. CommonJS
 * among it still reaches `_compile`. This names the rest, where it would have got guards.
 */
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { isSourceFile, warn } from "../../../core/src";
import { createClient } from "./cache/client";
import { type Setup, taskFor } from "./cache/task";

const STATIC_IMPORT = /(?:^|[;}])[ \t]*(?:import\s*["'{*]|import\s+[\w$]|export\s*[{*])/m;

/** It is called before Node's `_compile`, and its result after. */
export type Watch = (source: string, filename: string, format?: string) => (() => void) | undefined;

export function watchRequiredModules(setup: Setup): Watch {
  /** The files that have reached `_compile`, or that a module further down has answered for. */
  const settled = new Set<string>();
  const compile = createClient(setup);

  function needsGuards(file: string): boolean {
    try {
      const task = taskFor(setup, file);
      return task !== undefined && compile(fs.readFileSync(file, "utf8"), task).prefix !== "";
    } catch {
      // Node has its own error for a file that is missing or broken.
      return false;
    }
  }

  function warnOfMissed(filename: string, opened: readonly string[]): void {
    const missed = opened.filter((file) => !settled.has(file) && isSourceFile(file));
    missed.forEach((file) => settled.add(file));
    const first = missed.find(needsGuards);
    if (first === undefined) return;
    warn(
      `${filename} is an ES module loaded by require(). On this Node no hook sees the ES modules that it ` +
        `imports, such as ${first}, so they are not guarded. Load it with import(), or use Node 22.22.3, 24.11.1 or later.`,
    );
  }

  return (source, filename, format) => {
    settled.add(filename);
    if (format === "commonjs" || !STATIC_IMPORT.test(source)) return undefined;
    const opened: string[] = [];
    const { openSync } = fs;
    // It is the one step of Node's reading that can be seen, and the loader gives it a URL.
    const spy: typeof openSync = (path, ...rest) => {
      if (path instanceof URL) opened.push(fileURLToPath(path));
      return openSync(path, ...rest);
    };
    fs.openSync = spy;
    return () => {
      if (fs.openSync === spy) fs.openSync = openSync;
      warnOfMissed(filename, opened);
    };
  };
}
