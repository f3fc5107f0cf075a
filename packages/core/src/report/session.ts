/**
 * How `run`, `migrate` and `fix` talk to the processes of the command that they start. They
 * share a temporary folder, which `OWNKEY_SESSION` names. Nothing in it outlives the command.
 */
import { basename, delimiter, dirname, join } from "node:path";
import type { Position } from "../../../common/src";
import { appendLine } from "../files/append";

export const SESSION_PREFIX = "ownkey-run-";
/** This folder of the session's is on the PATH of the command. */
export const SESSION_PROGRAMS = "bin";
export const SESSION_LOG = "log.jsonl";
export const SESSION_TRIAL = "trial.json";

/** One line of the log. */
export type SessionEvent =
  /** `child` is the `id` of the nearest "spawned" above this process. */
  | { kind: "started"; script: string; child: string | undefined }
  /** A child that `mustReport` has not been watched, unless some process starts under its `id`. */
  | { kind: "spawned"; id: string; program: string; command: string; mustReport: boolean }
  /** A process has loaded ownkey, but without the session's variables. */
  | { kind: "dropped"; script: string }
  | { kind: "warning"; message: string }
  /** A file went through ownkey, and these sites got a guard or a watcher. */
  | { kind: "compiled"; file: string; sites: Position[] }
  | ({ kind: "reached"; file: string } & Position)
  /** A host took the text that a trial has for this file, or had other text than it stands in for. */
  | { kind: "served" | "bypassed"; file: string }
  /** A test runner that loads code by itself has started, or ownkey has got in between. */
  | { kind: "expected" | "joined"; runner: "Jest" | "Vitest" };

// Taken at load, since the program may replace them.
const { OWNKEY_SESSION: folder } = process.env;
const { stringify } = JSON;

export const sessionFolder = folder;
export const isInSession = Boolean(folder);

export function logToSession(event: SessionEvent): void {
  if (folder) log(folder, event);
}

/** A launcher that filters variables still passes the PATH on, and that leads to the session. */
export function logDropped(script: string): void {
  const found = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((each) => basename(each) === SESSION_PROGRAMS)
    .map((each) => dirname(each))
    .find((each) => basename(each).startsWith(SESSION_PREFIX));
  if (found) log(found, { kind: "dropped", script });
}

function log(folder: string, event: SessionEvent): void {
  const bare = (value: object): object => Object.setPrototypeOf({ ...value }, null);
  // Without prototypes, so that a planted `toJSON` is not called.
  const sites = event.kind === "compiled" && Object.setPrototypeOf(event.sites.map(bare), null);
  try {
    appendLine(join(folder, SESSION_LOG), stringify(bare(sites ? { ...event, sites } : event)));
  } catch {
    // A process that outlives the command has nobody left to tell.
  }
}

export function logCompiled(file: string, sites: readonly Position[]): void {
  if (folder)
    logToSession({
      kind: "compiled",
      file,
      sites: sites.map(({ line, column }) => ({ line, column })),
    });
}
