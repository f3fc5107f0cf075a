/** What Node's `--permission` lets this process do. */
import { join } from "node:path";
import { CONFIG_NAME, warn } from "../../../core/src";

export const isRestricted = Object.hasOwn(process, "permission");

export const mayStartThreads = (): boolean => !isRestricted || process.permission.has("worker");

/** A config that may not be read looks just like none. */
export function warnOfHiddenConfig(folder: string): void {
  const file = join(folder, CONFIG_NAME);
  if (!isRestricted || process.permission.has("fs.read", file)) return;
  warn(`--allow-fs-read does not cover ${file}. If that exists, it is not followed.`);
}
