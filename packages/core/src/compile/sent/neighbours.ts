/** Picks, from the text alone, the files of a package among which a function may become text. */
import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesOfPackage } from "../../dependencies/installed";

export interface Neighbour {
  filename: string;
  text: string;
  /** The file that each relative specifier names. */
  imports: Map<string, string>;
}

/** A larger file is a bundle, which holds the functions that it sends. */
const MAX_FILE_BYTES = 200_000;
/** How much text is parsed for one package. */
const MAX_LENGTH = 500_000;
/** How many imports may lie between a function and the file that turns it into text. */
const MAX_DISTANCE = 3;

const RELATIVE_IMPORT = /\b(?:from\s*|require\(\s*)["'](\.\.?(?:\/[^"'\n]*)?)["']/g;

const SIGNS = [
  // `(${work})()`, and the same as a sum
  /\$\{[^{}\n]{1,80}\}\)\(|\+\s*["']\)\(/,
  /\bnew\s+(?:\w+\.)?(?:Blob|Script|(?:Shared)?Worker)\(|\brunIn\w*Context\(/,
  /\bFunction\.prototype\.toString\.call\(|\.(?:\$?\$eval|evaluate\w*)\(/,
];
/** `work.toString()`, `String(work)` and `${work}`. Looking behind keeps it linear on a long word. */
const PRINTED =
  /\.toString\(\)(?<=([\w$]+)(?:\.[\w$]+){1,2}\(\))|(?:\bString\(|\$\{)([\w$]+)(?:\.[\w$]+)?[)}]/g;
const EVALUATOR = /\b(?:eval|new Function|compileFunction)\(/;

/** The nearest first. None for most packages. */
export function neighboursIn(folder: string): Neighbour[] {
  const all = new Set(filesOfPackage(folder).filter((file) => /\.[cm]?js$/.test(file)));
  const files = new Map<string, Neighbour>();
  const links = new Map([...all].map((filename) => [filename, new Set<string>()]));
  for (const filename of all) {
    if (statSync(filename).size > MAX_FILE_BYTES) continue;
    const text = readFileSync(filename, "utf8");
    const imports = importsOf(text, filename, all);
    files.set(filename, { filename, text, imports });
    for (const imported of imports.values()) {
      links.get(filename)?.add(imported);
      links.get(imported)?.add(filename);
    }
  }

  const senders = [...files.values()].filter(
    (file) => links.get(file.filename)?.size && maySend(file),
  );
  const distances = new Map(senders.map(({ filename }) => [filename, 0]));
  const picked: Neighbour[] = [];
  let length = 0;
  for (const [filename, distance] of distances) {
    const file = files.get(filename);
    if (!file || (length += file.text.length) > MAX_LENGTH) continue;
    picked.push(file);
    for (const next of distance < MAX_DISTANCE ? (links.get(filename) ?? []) : [])
      if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return picked;
}

function importsOf(text: string, filename: string, all: Set<string>): Map<string, string> {
  const imports = new Map<string, string>();
  for (const [, specifier] of text.matchAll(RELATIVE_IMPORT)) {
    const path = join(dirname(filename), specifier);
    const found = [path, `${path}.js`, join(path, "index.js")].find((each) => all.has(each));
    if (found) imports.set(specifier, found);
  }
  return imports;
}

function maySend({ text }: Neighbour): boolean {
  if (SIGNS.some((sign) => sign.test(text))) return true;
  const printed = [...text.matchAll(PRINTED)];
  if (printed.length > 0 && EVALUATOR.test(text)) return true;
  // Without those signs, only what comes from another file and is asked for its text counts.
  const asked = printed
    .filter(([match]) => !match.startsWith("$"))
    .map((match) => match[1] ?? match[2]);
  if (asked.length === 0) return false;
  const heads = [...text.matchAll(RELATIVE_IMPORT)].map(({ index }) =>
    text
      .slice(Math.max(0, index - 200), index)
      .split(/\b(?:import|const|let|var)\b/)
      .at(-1),
  );
  const imported = new Set(heads.join(" ").split(/[^\w$]+/));
  return asked.some((name) => imported.has(name));
}
