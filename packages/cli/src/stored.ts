/** What reading a report and reading a baseline have in common. */
import { readFileSync } from "node:fs";
import { causeOf } from "../../core/src";
import { UsageError } from "./failure";
import { shown } from "./terminal";

/** An editor or a PowerShell redirection may have added a byte-order mark, or made it UTF-16. */
export function readStored(file: string): { text: string; bytes: Buffer } {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new UsageError(`${shown(file)}: ${causeOf(error)}.`);
  }
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  return { text: new TextDecoder(encoding).decode(bytes), bytes };
}

/** Returns the version of what was stored. Every one from 1 to `known` opens. */
export function requireVersion(stored: Record<string, unknown>, known: number, at: string): number {
  const { version } = stored;
  if (isCount(version) && version >= 1 && version <= known) return version;
  const found = version === undefined ? "no version" : `version ${JSON.stringify(version)}`;
  const advice = isCount(version) && version > known ? " Upgrade ownkey." : "";
  const readable = known === 1 ? "version 1" : `versions 1 to ${known}`;
  throw new UsageError(`${at}: has ${found}, and this release reads ${readable}.${advice}`);
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
