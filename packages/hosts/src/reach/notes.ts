/** Small facts that the processes of a build, and later builds, share through ownkey's cache folder. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder, hashOf, writeAtomically } from "../../../core/src";

const fileOf = (root: string, key: readonly string[]): string =>
  join(cacheFolder(root), "notes", hashOf(...key));

export function readNote(root: string, key: readonly string[]): string | undefined {
  try {
    return readFileSync(fileOf(root, key), "utf8");
  } catch {
    return undefined;
  }
}

export function writeNote(root: string, key: readonly string[], text: string): void {
  try {
    writeAtomically(fileOf(root, key), text);
  } catch {
    // On a read-only disk, each process finds out for itself.
  }
}
