/** Asks webpack and Rspack for the runtime in a way that their `externals` does not take for a package. */
import { join } from "node:path";
import { folderOfPackage, isOwnFile } from "../../../core/src";

/** It starts as a file's name does, and has no node_modules in it. The `!!` keeps loaders away. */
export const asOwnFile = (request: string): string => `ownkey.mjs!=!!!${request}`;

/** Whether `ownkey/runtime` leads from that folder to this copy of ownkey. */
export function seesOwnkey(from: string): boolean {
  const folder = folderOfPackage("ownkey", from);
  return folder !== undefined && isOwnFile(join(folder, "dist", "runtime"));
}
