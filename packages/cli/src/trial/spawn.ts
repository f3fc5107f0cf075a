/** Starts the user's command: in the foreground for `run`, or out of sight for a trial. */
import type { ChildProcess, StdioOptions } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import spawn from "cross-spawn";
import killTree from "tree-kill";
import { causeOf, hasCode, printable } from "../../../core/src";
import { exitCodeFor, handlingSignals } from "../signals";
import { complain } from "../terminal";

const NOT_EXECUTABLE = 126;
const NOT_FOUND = 127;

/** How long a command gets to end by itself, once it is asked to. */
const GRACE_MS = 2000;

/** Ends as a shell would. */
export async function runInForeground(
  [name, ...args]: string[],
  env: NodeJS.ProcessEnv,
  stdio: StdioOptions = "inherit",
): Promise<{ started: boolean; exitCode: number }> {
  let child: ChildProcess | undefined;
  // We outlive the command, to print what it found: Ctrl+C is the usual way to stop a server.
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends these keys to the command too, and a second Ctrl+C often means "force".
    const isTyped = ["SIGINT", "SIGQUIT"].includes(signal) && process.stdin.isTTY;
    if (!isTyped && signal !== "SIGBREAK") child?.kill(signal);
  };
  try {
    const start = (): Promise<number> => exitOf((child = spawn(name, args, { env, stdio })));
    return { started: true, exitCode: await handlingSignals(forward, start) };
  } catch (error) {
    complain(cannotRun(name, error));
    return { started: false, exitCode: hasCode(error, "ENOENT") ? NOT_FOUND : NOT_EXECUTABLE };
  }
}

interface Background {
  env: NodeJS.ProcessEnv;
  /** Files for standard output and error, so that a server which the command leaves behind holds no pipe open. */
  outputs: string[];
  limitMs: number;
  stop: AbortSignal;
}

/** Rejects if the command cannot start. When it is stopped or late, all that it started ends too. */
export async function runInBackground(
  [name, ...args]: string[],
  { env, outputs, limitMs, stop }: Background,
): Promise<number | "timed out"> {
  const descriptors = outputs.map((file) => openSync(file, "w"));
  const detached = process.platform !== "win32";
  const child = spawn(name, args, { env, detached, stdio: ["ignore", ...descriptors] });
  descriptors.forEach((descriptor) => closeSync(descriptor));

  let isLate = false;
  const giveUp = (): void => {
    isLate = true;
    kill(child, "SIGKILL");
  };
  let timer = limitMs < Infinity ? setTimeout(giveUp, limitMs) : undefined;
  const askToEnd = (): void => {
    kill(child, "SIGTERM");
    clearTimeout(timer);
    timer = setTimeout(giveUp, GRACE_MS);
  };
  stop.addEventListener("abort", askToEnd);
  try {
    const code = await exitOf(child);
    return isLate ? "timed out" : code;
  } finally {
    if (stop.aborted && detached) kill(child, "SIGKILL");
    stop.removeEventListener("abort", askToEnd);
    clearTimeout(timer);
  }
}

/** The command leads a process group. Windows has none, and there `npm` is a child of `cmd.exe`. */
function kill(child: ChildProcess, signal: NodeJS.Signals): void {
  if (!child.pid) return;
  try {
    if (process.platform !== "win32") process.kill(-child.pid, signal);
    else killTree(child.pid, signal, (error) => error && child.kill(signal));
  } catch {
    child.kill(signal);
  }
}

function exitOf(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    child.on("exit", (code, signal) => resolve(signal ? exitCodeFor(signal) : (code ?? 1)));
    child.on("error", reject);
  });
}

export function cannotRun(name: string, error: unknown): string {
  const cause = hasCode(error, "ENOENT") ? "command not found" : causeOf(error);
  return `cannot run ${printable(name)}: ${cause}.`;
}
