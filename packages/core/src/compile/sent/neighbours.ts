/** Picks, from the text alone, the files of a package among which a function may become text. */
import { readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesOfPackage } from "../../dependencies/installed";
import { maySend, RELATIVE_IMPORT } from "./signs";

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

  const textsOf = ({ imports }: Neighbour): string[] =>
    [...imports.values()].map((imported) => files.get(imported)?.text ?? "");
  const senders = [...files.values()].filter(
    (file) => links.get(file.filename)?.size && maySend(file.text, textsOf(file)),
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
