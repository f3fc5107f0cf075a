import { readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { distFile } from "../../../core/src";

/**
 * Declares the helpers once for all files, as constants of the global scope. They are no
 * properties of `globalThis`, so the program can neither list nor replace them.
 */
export function declareHelpers(): void {
  const script = readFileSync(distFile("runtime/globals.js"), "utf8");
  runInThisContext(script, { filename: "ownkey:runtime" });
}
