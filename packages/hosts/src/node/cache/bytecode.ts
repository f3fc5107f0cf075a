/**
 * Keeps V8's bytecode for the hook itself in the cache. Compiling that code would be a third of
 * all that the hook adds to a start. V8 refuses bytecode from another version or other flags.
 */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { buildId, cacheFolder, distFile, hookState, writeAtomically } from "../../../../core/src";

const fileIn = (folder: string): string =>
  join(folder, `bytecode-${process.version}-${process.arch}`);

export function runHookScript(require: NodeJS.Require): void {
  const filename = distFile("hosts/src/hook.js");
  // Bun names a version of Node, but has no V8.
  const cachedData = process.versions.bun ? undefined : readBytecode();
  const code = `(function (require, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(code, { filename, cachedData });
  const isFirst = !hookState();
  script.runInThisContext()(require, filename, dirname(filename));
  const state = hookState();
  if (state && isFirst && (!cachedData || script.cachedDataRejected)) state.uncached = script;
}

function readBytecode(): Buffer | undefined {
  try {
    const [bytes, id] = [readFileSync(fileIn(cacheFolder(process.cwd()))), buildId()];
    return bytes.toString("latin1", 0, id.length) === id ? bytes.subarray(id.length) : undefined;
  } catch {
    return undefined;
  }
}

/** It has the functions that have run so far. */
export function keepBytecode(folder: string): void {
  const state = hookState();
  if (!state?.uncached) return;
  const bytes = Buffer.concat([Buffer.from(buildId()), state.uncached.createCachedData()]);
  state.uncached = undefined;
  try {
    // V8 does not check what it is given, so not even a power cut may leave a part.
    writeAtomically(fileIn(folder), bytes, { flush: true });
  } catch {
    // A disk that takes nothing costs only time.
  }
}
