/** Finds the files that a file imports by a relative path. */
import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isComponent, isSourceFile, SOURCE_EXTENSIONS } from "../../../common/src";
import { readSource } from "../text/source";
import { type Reading, readingOf } from "./reading";

const SUFFIXES = ["", "/index"].flatMap((end) => SOURCE_EXTENSIONS.map((it) => `${end}.${it}`));
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["'`](\.[^"'`\n]*)["'`]/g;

export function resolveRelative(from: string, specifier: string): string | undefined {
  if (!specifier.startsWith(".")) return undefined;
  const path = resolve(dirname(from), specifier);
  // TypeScript's imports name the file that it will write.
  return [path, path.replace(/js(x?)$/, "ts$1"), ...SUFFIXES.map((it) => path + it)].find(isFile);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * What these files import, directly or not, the nearest first and up to `room` characters in all.
 * A check of a key may be in there. A file that cannot be read proves nothing, and is left out.
 */
export function importedBy(readings: readonly Reading[], room: number): Reading[] {
  const all = [...readings];
  const seen = new Set(all.map(({ filename }) => filename));
  let left = room;
  for (const { filename: from, text, config } of all) {
    for (const [, specifier] of text.matchAll(SPECIFIER)) {
      const filename = resolveRelative(from, specifier);
      if (!filename || seen.has(filename)) continue;
      seen.add(filename);
      try {
        if (!(isSourceFile(filename) || isComponent(filename))) continue;
        if (statSync(filename).size > left) continue;
        const source = readSource(filename);
        left -= source.text.length;
        all.push(readingOf(filename, source.text, config));
      } catch {
        continue;
      }
    }
  }
  return all.slice(readings.length);
}
