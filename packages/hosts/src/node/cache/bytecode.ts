/**
 * Keeps V8's bytecode for the hook and its helpers in the cache. Compiling that code would be a
 * third of all that the hook adds to a start. V8 refuses bytecode from another version or other flags.
 */
import { readFileSync } from "node:fs";
import { dirname, sep } from "node:path";
import { Script } from "node:vm";
import { buildId, cacheFolder, distFile, hookState, writeAtomically } from "../../../../core/src";

const fileIn = (folder: string, name: string): string =>
  `${folder}${sep}${name}-${process.version}-${process.arch}`;

export function runHookScript(require: NodeJS.Require): void {
  if (hookState()) return;
  const filename = distFile("hosts/src/hook.js");
  const code = `(function (require, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`;
  // Each of the bundled modules asks for Node's again, and `require` takes long to answer.
  const modules: Record<string, unknown> = Object.create(null);
  const requireOnce = (id: string): unknown => (modules[id] ??= require(id));
  const { script, isCached } = compileScript("bytecode", code, filename);
  script.runInThisContext()(requireOnce, filename, dirname(filename));
  if (!isCached) hookState()?.uncached.set("bytecode", script);
}

/** `name` is that of its file in the cache. */
export function compileScript(
  name: string,
  code: string,
  filename: string,
): { script: Script; isCached: boolean } {
  // Bun names a version of Node, but has no V8.
  const cachedData = process.versions.bun ? undefined : readBytecode(name);
  const script = new Script(code, { filename, cachedData });
  return { script, isCached: cachedData !== undefined && !script.cachedDataRejected };
}

function readBytecode(name: string): Buffer | undefined {
  try {
    const [bytes, id] = [readFileSync(fileIn(cacheFolder(process.cwd()), name)), buildId()];
    return bytes.toString("latin1", 0, id.length) === id ? bytes.subarray(id.length) : undefined;
  } catch {
    return undefined;
  }
}

/** It has the functions that have run so far. */
export function keepBytecode(folder: string): void {
  const uncached = hookState()?.uncached;
  for (const [name, script] of uncached ?? []) {
    uncached?.delete(name);
    const bytes = Buffer.concat([Buffer.from(buildId()), script.createCachedData()]);
    try {
      // V8 does not check what it is given, so not even a power cut may leave a part.
      writeAtomically(fileIn(folder, name), bytes, { flush: true });
    } catch {
      // A disk that takes nothing costs only time.
    }
  }
}
