/** `ownkey verify -- command`: runs the command as it is, and judges the code that V8 was given. */
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Config, entryFile } from "../../../../core/src";
import { type Child, EVIDENCE_VARIABLE, readCommandLine, withPreload } from "../../../../hosts/src";
import { exitCodeFor, handlingSignals } from "../../signals";
import { withShim } from "../../trial/shim";
import { runInForeground } from "../../trial/spawn";
import { combined, type Doubt, type Verdict } from "../verdict";
import { readThreads, type Thread } from "./logs";
import { judgeScripts } from "./scripts";
import { childrenIn, subjectOf, unseenIn } from "./unseen";

export interface Launch {
  words: string[];
  env: NodeJS.ProcessEnv;
  /** Standard output is the verdict's alone. */
  keepsOffStdout: boolean;
}

/** How long the processes that outlive the command get to end. */
const GRACE_MS = 3000;
const TICK_MS = 100;

/** The usual ways to stop a server. */
const STOPPED = (["SIGINT", "SIGTERM"] as const).map(exitCodeFor);

export async function verifyProcess(launch: Launch, config: Config): Promise<Verdict> {
  const first = { id: "command", ...readCommandLine(launch.words, launch.env.NODE_OPTIONS) };
  if (first.isRestricted) return combined([unseenIn([], first)]);
  const { threads, doubts } = await observe(launch, first);
  const verdict = combined([
    ...judgeScripts(threads, config),
    unseenIn(threads, first),
    { doubts },
  ]);
  if (verdict.files.length > 0 || verdict.doubts.length > 0) return verdict;
  const why = "It ran no file that the config selects. A built file needs its source map:";
  return { ...verdict, doubts: [{ subject: subjectOf(first), why }] };
}

async function observe(
  { words, env, keepsOffStdout }: Launch,
  first: Child,
): Promise<{ threads: Thread[]; doubts: Doubt[] }> {
  const folder = mkdtempSync(join(tmpdir(), "ownkey-verify-"));
  const logs = join(folder, "logs");
  let isStopped = false;

  async function run(): ReturnType<typeof observe> {
    mkdirSync(logs);
    const preload = entryFile("evidence");
    const watched = {
      ...env,
      NODE_OPTIONS: withPreload(preload, env.NODE_OPTIONS),
      [EVIDENCE_VARIABLE]: logs,
      OWNKEY_CHILD: first.id,
    };
    const { exitCode } = await runInForeground(
      words,
      withShim(folder, watched, withPreload(preload)),
      keepsOffStdout ? ["inherit", process.stderr, "inherit"] : "inherit",
    );
    isStopped ||= STOPPED.includes(exitCode);
    let threads = readThreads(logs);
    for (
      let waited = 0;
      waited < GRACE_MS && !isStopped && isBusy(threads, first);
      waited += TICK_MS
    ) {
      await setTimeout(TICK_MS);
      threads = readThreads(logs);
    }
    if (isStopped) return { threads, doubts: [] };
    const doubts = stillRunning(threads).map((start) => ({
      subject: subjectOf(start),
      why: "These outlived the command, and may load more. Keep them in the foreground:",
    }));
    const why = `It failed with exit code ${exitCode}, so it may not have loaded all of its code:`;
    if (exitCode !== 0) doubts.push({ subject: subjectOf(first), why });
    return { threads, doubts };
  }

  try {
    return await handlingSignals(() => (isStopped = true), run);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** A Node that was started in the background may not have reported yet. */
function isBusy(threads: readonly Thread[], first: Child): boolean {
  const isAwaited = childrenIn(threads, first).some(
    ({ child, reports }) => !child.mustReport && reports < child.engines,
  );
  return isAwaited || stillRunning(threads).length > 0;
}

function stillRunning(threads: readonly Thread[]): { command: string }[] {
  return threads.flatMap(({ start, hasEnded }) =>
    start?.isMainThread && !hasEnded && isAlive(start.pid) ? start : [],
  );
}

function isAlive(pid: number): boolean {
  try {
    // This signal only asks.
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
