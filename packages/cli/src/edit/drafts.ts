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
let outside: string | undefined;

/** Gives `use` a free path that can be renamed into `folder`: outside the user's tree, if possible. */
export async function withDraft(
  folder: string,
  use: (draft: string) => Promise<void>,
): Promise<void> {
  if (!swept.has(folder)) sweep(folder);
  swept.add(folder);

  const name = `.ownkey-${process.pid}-${randomUUID()}.tmp`;
  const useIn = (place: string): Promise<void> =>
    use(join(place, name)).finally(() => rmSync(join(place, name), { force: true }));
  outside ??= folderOutside();
  try {
    if (outside && isAlike(outside, folder)) return await useIn(outside);
  } catch (error) {
    // One device can be mounted twice.
    if (!hasCode(error, "EXDEV")) throw error;
  }
  await useIn(folder);
}

/** Only its owner can look into it. */
function folderOutside(): string | undefined {
  if (INHERITS_ACCESS) return undefined;
  try {
    const folder = mkdtempSync(join(tmpdir(), "ownkey-drafts-"));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    return folder;
  } catch {
    return undefined;
  }
}

function isAlike(one: string, other: string): boolean {
  const [a, b] = [statSync(one, { throwIfNoEntry: false }), statSync(other)];
  return a?.dev === b.dev && a.gid === b.gid;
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
