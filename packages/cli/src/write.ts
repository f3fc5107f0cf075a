/** Writes a file whole or not at all. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { causeOf } from "./failure";
import { shown } from "./terminal";

/** Without `mode`, an existing file keeps its own. A symbolic link stays one. */
export function writeWhole(file: string, content: string | Uint8Array, mode?: number): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileAtomic.sync(file, "", {
      mode,
      // The library would take the short write of a full disk for success, and publish half a file.
      tmpfileCreated: (temporary) => writeFileSync(temporary, content),
    });
  } catch (error) {
    throw new Error(`cannot write ${shown(file)}: ${causeOf(error)}.`, { cause: error });
  }
}
