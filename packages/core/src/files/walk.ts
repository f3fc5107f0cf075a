/** Lists what lies under a folder. */
import { type Dirent, readdirSync } from "node:fs";
import { join } from "node:path";

/**
 * The path of each entry at any depth, shallow ones first. It follows no link, and looks into a
 * folder only if `enters` says so. A folder that cannot be read counts as empty.
 */
export function* pathsUnder(
  top: string,
  enters: (name: string, parent: string) => boolean,
): Generator<string> {
  const folders = [top];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      yield path;
      if (entry.isDirectory() && enters(entry.name, folder)) folders.push(path);
    }
  }
}

/** The same, without the folders and the links. */
export function filesUnder(top: string, enters: (name: string) => boolean): string[] {
  return entriesOf(top).flatMap((entry) => {
    const path = join(top, entry.name);
    if (entry.isDirectory()) return enters(entry.name) ? filesUnder(path, enters) : [];
    return entry.isFile() ? path : [];
  });
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
