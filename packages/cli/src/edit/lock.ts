/** Keeps two ownkey commands from replacing one file at the same moment. */
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasCode, shortHash } from "../../../core/src";

/** The lock is held only to compare and rename, so one of this age is a killed process's. */
const STALE_MS = 5000;

export async function withLock(file: string, work: () => Promise<void>): Promise<void> {
  const { lock } = await import("proper-lockfile");
  const { default: retry } = await import("p-retry");
  const lockfilePath = join(tmpdir(), `ownkey-${shortHash(`${process.getuid?.()} ${file}`)}.lock`);
  const options = { lockfilePath, realpath: false, stale: STALE_MS, onCompromised(): void {} };
  const release = await retry(() => lock(file, options), {
    shouldRetry: ({ error }) => hasCode(error, "ELOCKED"),
    retries: Infinity,
    minTimeout: 10,
    maxTimeout: 200,
    // Without a temporary folder there is no lock, and `work` still compares.
  }).catch(() => undefined);
  try {
    await work();
  } finally {
    await release?.().catch(() => {});
  }
}

// The library would turn this signal into death. Node ignores it, so that a write fails with its cause.
process.on("SIGXFSZ", () => {});
