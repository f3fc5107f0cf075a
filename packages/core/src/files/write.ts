/** Writes a file whole or not at all, and words the errors of the file system. */
import fs from "node:fs";
import { dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { loadCrypto } from "../hash";
import { realPathOf } from "./paths";

export interface WriteOptions {
  /** Without it, an existing file keeps its own permissions. */
  mode?: number;
  /** Waits for the disk, so that even a power cut leaves the old content or the new. */
  flush?: boolean;
}

/**
 * A symbolic link stays one. This is not write-file-atomic, which takes the short write of a full
 * disk for success, and puts signal handlers into the program that the hook runs in.
 */
export function writeAtomically(
  file: string,
  content: string | Uint8Array,
  options: WriteOptions = {},
): void {
  const target = realPathOf(file);
  fs.mkdirSync(dirname(target), { recursive: true });
  const draft = join(dirname(target), `.ownkey-${loadCrypto().randomUUID()}.tmp`);
  try {
    writeDraft(draft, target, content, options);
    fs.renameSync(draft, target);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

/** Writes a new file that is to be renamed to `target`, with the owner and permissions of that. */
export function writeDraft(
  draft: string,
  target: string,
  content: string | Uint8Array,
  options: WriteOptions,
): void {
  const old = fs.statSync(target, { throwIfNoEntry: false });
  const mode = options.mode ?? (old && old.mode & 0o7777);
  // Without a prototype, so that Node reads no planted key as an option.
  const flags = Object.assign(Object.create(null), options, { mode, flag: "wx" });
  fs.writeFileSync(draft, content, flags);
  if (old) keepOwner(draft, old);
  if (mode !== undefined) fs.chmodSync(draft, mode);
}

function keepOwner(file: string, { uid, gid }: fs.Stats): void {
  try {
    fs.chownSync(file, uid, gid);
  } catch (error) {
    // Only root may give a file away, and some file systems have no owners.
    if (!hasCode(error, "EPERM", "EINVAL", "ENOSYS", "ENOTSUP")) throw error;
  }
}

/** What went wrong, in words for the user and without our own prefix. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  const system = errno === undefined ? undefined : getSystemErrorMap().get(errno);
  return system?.[1] ?? error.message.replace(/^ownkey: /, "");
}

/** Whether the error comes from the system, with one of these codes. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? "");
}

const READABLE_BY_ALL = 0o004;

/** The permissions for a file that holds the text of `source`: private, unless all may read that. */
export function modeForCopyOf(source: string): number {
  try {
    return fs.statSync(source).mode & READABLE_BY_ALL ? 0o644 : 0o600;
  } catch {
    return 0o600;
  }
}
