/** Writes the files that the commands make or change. */
import { accessSync, constants, existsSync } from "node:fs";
import { causeOf, writeAtomically } from "../../core/src";
import { shown } from "./terminal";

/** Whole or not at all. Without `mode`, an existing file keeps its own. */
export function writeWhole(file: string, content: string | Uint8Array, mode?: number): void {
  try {
    writeAtomically(file, content, { mode, flush: true });
  } catch (error) {
    throw new Error(`cannot write ${shown(file)}: ${causeOf(error)}.`, { cause: error });
  }
}

/** The same for a file of the user's. Replacing it by renaming would get around its being read-only. */
export function writeSource(file: string, content: string | Uint8Array): void {
  if (existsSync(file)) accessSync(file, constants.W_OK);
  writeWhole(file, content);
}
