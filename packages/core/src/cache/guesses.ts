/** Guesses what Node will do with a file, without parsing it. A wrong guess costs only time. */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { isSourceFile } from "../../../common/src";
import { manifestOf } from "../dependencies/installed";

/** Node resolves the name of a package differently for `import`, so there only paths are followed. */
const SPECIFIER = /\brequire\(\s*["']([^"'\n]+)["']\s*\)|\b(?:from|import)\s*["'](\.[^"'\n]+)["']/g;
const MODULE_SYNTAX = /^(import\s*[\w{*"']|export\s*[\w{*])|[;}]export\s*\{/m;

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

export function loadsAsModule(filename: string, source: string): boolean {
  if (/\.[cm][jt]s$/.test(filename)) return /\.m[jt]s$/.test(filename);
  const type = typeAt(dirname(filename));
  return type === undefined ? MODULE_SYNTAX.test(source) : type === "module";
}

const types = new Map<string, unknown>();

function typeAt(folder: string): unknown {
  if (!types.has(folder)) {
    const isLast = existsSync(join(folder, "package.json")) || dirname(folder) === folder;
    types.set(folder, isLast ? manifestOf(folder).type : typeAt(dirname(folder)));
  }
  return types.get(folder);
}
