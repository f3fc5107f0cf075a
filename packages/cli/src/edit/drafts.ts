/** Where a file is written before it is renamed into place. SIGKILL may leave it there. */
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasCode } from "../../../core/src";

const DRAFT = /^\.ownkey-(\d+)-[\da-f-]{36}\.tmp$/;

/** There a file takes its access rules from the folder in which it is made. */
const INHERITS_ACCESS = process.platform === "win32" || existsSync("/sys/fs/selinux/enforce");

const swept = new Set<string>();

/** Gives `use` a free path that can be renamed into `folder`: outside the user's tree, if possible. */
export async function withDraft(
  folder: string,
  use: (draft: string) => Promise<void>,
): Promise<void> {
  if (!swept.has(folder)) sweep(folder);
  swept.add(folder);

  const outside = folderOutside();
  try {
    if (outside && isAlike(outside, folder)) return await use(join(outside, "draft"));
  } catch (error) {
    // One device can be mounted twice.
    if (!hasCode(error, "EXDEV")) throw error;
  } finally {
    if (outside) rmSync(outside, { recursive: true, force: true });
  }

  const beside = join(folder, `.ownkey-${process.pid}-${randomUUID()}.tmp`);
  try {
    await use(beside);
  } finally {
    rmSync(beside, { force: true });
  }
}

function folderOutside(): string | undefined {
  try {
    return INHERITS_ACCESS ? undefined : mkdtempSync(join(tmpdir(), "ownkey-draft-"));
  } catch {
    return undefined;
  }
}

function isAlike(one: string, other: string): boolean {
  const [a, b] = [statSync(one), statSync(other)];
  return a.dev === b.dev && a.gid === b.gid;
}

/** Removes the drafts of processes that were killed. */
function sweep(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = Number(DRAFT.exec(name)?.[1]);
    // In a container every run may have the same id.
    if (pid && (pid === process.pid || !isRunning(pid)))
      rmSync(join(folder, name), { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, "EPERM");
  }
}
