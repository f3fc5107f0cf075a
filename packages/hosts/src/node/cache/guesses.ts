/** Foresees what Node will do with a file, without parsing it. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { exists, isSourceFile, manifestOf } from "../../../../core/src";

/** Node resolves the name of a package differently for `import`, so there only paths are followed. */
const SPECIFIER = /\brequire\(\s*["']([^"'\n]+)["']\s*\)|\b(?:from|import)\s*["'](\.[^"'\n]+)["']/g;

/** A wrong guess costs only time. */
export function importsOf(filename: string, source: string): string[] {
  const { resolve } = createRequire(filename);
  return [...source.matchAll(SPECIFIER)].flatMap(([, required, imported]) => {
    try {
      return [resolve(required ?? imported)].filter(isSourceFile);
    } catch {
      return [];
    }
  });
}

/** Whether its name or its package says so. Otherwise its syntax decides. */
export function isDeclaredModule(filename: string): boolean {
  if (/\.[cm][jt]s$/.test(filename)) return /\.m[jt]s$/.test(filename);
  return typeAt(dirname(filename)) === "module";
}

const types = new Map<string, unknown>();

function typeAt(folder: string): unknown {
  if (!types.has(folder)) {
    const isLast = exists(join(folder, "package.json")) || dirname(folder) === folder;
    types.set(folder, isLast ? manifestOf(folder).type : typeAt(dirname(folder)));
  }
  return types.get(folder);
}
