/** Runs a command in the foreground, and ends as a shell would. */
import { constants } from "node:os";
import spawn from "cross-spawn";
import { causeOf, hasCode, printable } from "../../../core/src";
import { complain } from "../terminal";

export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const NOT_EXECUTABLE = 126;
const NOT_FOUND = 127;
export const SIGNALLED = 128;

export interface Ending {
  started: boolean;
  exitCode: number;
}

export async function runInForeground(
  [name, ...args]: string[],
  env: NodeJS.ProcessEnv,
): Promise<Ending> {
  const child = spawn(name, args, { env, stdio: "inherit" });
  // We outlive the command, to print what it found: Ctrl+C is the usual way to stop a server.
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal sends its Ctrl+C to the command too, and a second one often means "force".
    if (signal !== "SIGINT" || !process.stdin.isTTY) child.kill(signal);
  };
  SIGNALS.forEach((signal) => process.on(signal, forward));
  const ending = await new Promise<Ending>((resolve) => {
    child.on("exit", (code, signal) => {
      resolve({
        started: true,
        exitCode: signal ? SIGNALLED + constants.signals[signal] : (code ?? 1),
      });
    });
    child.on("error", (error) => {
      complain(cannotRun(name, error));
      resolve({ started: false, exitCode: hasCode(error, "ENOENT") ? NOT_FOUND : NOT_EXECUTABLE });
    });
  });
  SIGNALS.forEach((signal) => process.off(signal, forward));
  return ending;
}

export function cannotRun(name: string, error: unknown): string {
  const cause = hasCode(error, "ENOENT") ? "command not found" : causeOf(error);
  return `cannot run ${printable(name)}: ${cause}.`;
}
