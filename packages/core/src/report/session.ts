/**
 * How `run`, `migrate` and `fix` talk to the processes of the command that they start. They
 * share a temporary folder, which `OWNKEY_SESSION` names. Nothing in it outlives the command.
 */
import { join } from "node:path";
import type { Position } from "../../../common/src";
import { appendLine } from "../files/append";

export const SESSION_LOG = "log.jsonl";
export const SESSION_TRIAL = "trial.json";

/** One line of the log. */
export type SessionEvent =
  | { kind: "started" }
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
  if (!folder) return;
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
