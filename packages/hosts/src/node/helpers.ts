import { readFileSync } from "node:fs";
import { distFile, hookState } from "../../../core/src";
import { compileScript } from "./cache/bytecode";

/** They run under this name, by which a debugger can be told to skip them. */
export const HELPERS_FILE = distFile("runtime/globals.js");

/**
 * Declares the helpers once for all files, as constants of the global scope. They are no
 * properties of `globalThis`, so the program can neither list nor replace them.
 */
export function declareHelpers(): void {
  const code = readFileSync(HELPERS_FILE, "utf8");
  const { script, isCached } = compileScript("helpers", code, HELPERS_FILE);
  script.runInThisContext();
  if (!isCached) hookState()?.uncached.set("helpers", script);
}
