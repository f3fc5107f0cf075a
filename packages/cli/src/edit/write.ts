/** The one place that writes the user's files. Each is replaced whole, by renaming, or not at all. */
import fs from "node:fs";
import { dirname } from "node:path";
import { causeOf, hasCode, realPathOf, writeDraft } from "../../../core/src";
import { problemIn, Stop } from "../failure";
import { deferringSignals } from "../signals";
import { complain, shown } from "../terminal";
import { withDraft } from "./drafts";
import type { Change } from "./edits";
import { withLock } from "./lock";

/** The file is no longer what was read. It stays as it is. */
export class Conflict extends Error {
  constructor(file: string) {
    super(`${shown(file)} was edited after ownkey read it. That text is kept.`);
  }
}

/** `writeAll` failed, and some file is not as it was. */
export class NotPutBack extends Stop {}

/** Writes a file that is made anew each time, whatever it holds now. */
export function writeOutput(file: string, content: string | Buffer, mode?: number): Promise<void> {
  return writing(file, (target) =>
    withDraft(dirname(target), (draft) => {
      writeDraft(draft, target, content, { mode, flush: true });
      return patiently(() => fs.renameSync(draft, target));
    }),
  );
}

/** Throws a `Conflict` unless the file is still what was read. */
export function writeChange({ filename, before, after }: Change): Promise<void> {
  return replace(filename, before?.bytes, after.bytes);
}

/** The same in bytes. None stand for no file. */
export function replace(
  file: string,
  from: Buffer | undefined,
  to: Buffer | undefined,
): Promise<void> {
  return writing(file, (target) =>
    withDraft(dirname(target), async (draft) => {
      // Renaming would get around the file's being read-only.
      if (fs.existsSync(target)) fs.accessSync(target, fs.constants.W_OK);
      if (to) writeDraft(draft, target, to, { flush: true });
      await withLock(target, () =>
        patiently(() => {
          if (!(to ? swap(draft, target, from) : remove(target, from))) throw new Conflict(file);
        }),
      );
    }),
  );
}

/** Writes all, and then runs `confirm`. If anything fails, it puts back each file that is still ours. */
export async function writeAll<Result = void>(
  changes: readonly Change[],
  confirm: () => Promise<Result> = async () => undefined as Result,
): Promise<Result> {
  const written: Change[] = [];
  try {
    for (const change of changes) {
      await writeChange(change);
      written.push(change);
    }
    return await confirm();
  } catch (error) {
    let isWhole = true;
    for (const change of written) isWhole = (await putBack(change)) && isWhole;
    if (isWhole) throw error;
    const message = `${causeOf(error)} Nothing else was changed.`;
    throw new NotPutBack(message, error instanceof Stop ? error.exitCode : undefined);
  }
}

/** Whether the file has these bytes, or is absent if there are none. */
export function holds(file: string, bytes: Buffer | undefined): boolean {
  return fs.existsSync(file) ? Boolean(bytes?.equals(fs.readFileSync(file))) : !bytes;
}

async function putBack({ filename, before, after }: Change): Promise<boolean> {
  try {
    if (!holds(filename, before?.bytes)) await replace(filename, after.bytes, before?.bytes);
    return true;
  } catch (error) {
    complain(
      error instanceof Conflict
        ? `${shown(filename)} was edited after ownkey wrote it. That text is kept, and may have ownkey's changes in it.`
        : problemIn(filename, error),
    );
    return false;
  }
}

function remove(target: string, expected: Buffer | undefined): boolean {
  const isExpected = holds(target, expected);
  if (isExpected) fs.rmSync(target);
  return isExpected;
}

/** No system compares and renames in one step. So the old file is kept open, and read again after. */
function swap(draft: string, target: string, expected: Buffer | undefined): boolean {
  if (!holds(target, expected)) return false;
  // Windows replaces no file that is open, so there a save cannot be under way either.
  const old = expected && process.platform !== "win32" ? fs.openSync(target, "r") : undefined;
  try {
    fs.renameSync(draft, target);
    const last = old === undefined ? undefined : fs.readFileSync(old);
    if (!last || expected?.equals(last)) return true;
    writeDraft(draft, target, last, { flush: true });
    fs.renameSync(draft, target);
    return false;
  } finally {
    if (old !== undefined) fs.closeSync(old);
  }
}

/** A symbolic link stays one, since `write` gets the file that it leads to. */
function writing(file: string, write: (target: string) => Promise<void>): Promise<void> {
  return deferringSignals(async () => {
    try {
      const target = realPathOf(file);
      fs.mkdirSync(dirname(target), { recursive: true });
      await write(target);
    } catch (error) {
      if (error instanceof Conflict) throw error;
      throw new Error(`cannot write ${shown(file)}: ${causeOf(error)}.`, { cause: error });
    }
  });
}

/** On Windows a virus scanner, an indexer or an editor holds a file for a moment. */
async function patiently(step: () => void): Promise<void> {
  const { default: retry } = await import("p-retry");
  const busy = process.platform === "win32" ? ["EBUSY", "EPERM", "EACCES"] : ["EBUSY"];
  const shouldRetry = ({ error }: { error: Error }): boolean => hasCode(error, ...busy);
  await retry(step, { shouldRetry, retries: 7, minTimeout: 20 });
}
