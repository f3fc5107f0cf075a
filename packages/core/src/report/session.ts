/**
 * How `ownkey run` and `ownkey migrate` talk to the processes of the command that they start. They
 * share a temporary folder, which `OWNKEY_SESSION` names. Nothing in it outlives the command.
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Pin, Position } from "../../../common/src";
import { appendLine } from "../files/append";
import { nativePath } from "../files/paths";
import { shortHash } from "../hash";
import { withoutBom } from "../text/decode";
import { splitMapComment } from "../text/source-maps";

export const SESSION_LOG = "log.jsonl";
export const SESSION_TRIAL = "trial.json";

/** One line of the log. */
export type SessionEvent =
  | { kind: "started" }
  | { kind: "warning"; message: string }
  /** A file went through ownkey, and these sites got a guard or a watcher. */
  | { kind: "compiled"; file: string; sites: Position[] }
  | ({ kind: "reached"; file: string } & Position)
  /** A test runner that loads code by itself has started, or ownkey has got in between. */
  | { kind: "expected" | "joined"; runner: "Jest" | "Vitest" };

/** Pins that a file is compiled with, though they are not written in it. */
export interface Trial {
  /** Of the text that the offsets are in. The pins apply to no other. */
  hash: string;
  pins: Pin[];
}

// Taken at load, since the program may replace them.
const { OWNKEY_SESSION: folder } = process.env;
const { stringify } = JSON;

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

const trials = new Map<string, Trial>(readTrials());

function readTrials(): [file: string, trial: Trial][] {
  const file = folder && join(folder, SESSION_TRIAL);
  return file && existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : [];
}

/** For cache keys: what a session changes about the output. Empty outside one. */
export const SESSION_KEY = folder ? shortHash(stringify([process.env.OWNKEY_MODE, ...trials])) : "";

export const trialFor = (filename: string): Trial | undefined => trials.get(nativePath(filename));

/** Some hosts take the source map's comment off as they read, so that does not count. */
export function hashForTrial(text: string): string {
  return shortHash(splitMapComment(withoutBom(text)).code.trimEnd());
}

export function pinsFor(text: string, trial: Trial | undefined): Pin[] {
  return trial && trial.hash === hashForTrial(text) ? trial.pins : [];
}

export function commentFor({ settings }: Pin): string {
  const words = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  return ` ownkey: ${words.join(" ")} `;
}

/** The text with the trial's pins as comments, so that any later ownkey plugin obeys them too. */
export function withPins(text: string, trial: Trial | undefined): string {
  const pins = pinsFor(text, trial).toSorted((a, b) => b.start - a.start);
  return pins.reduce(
    (result, pin) =>
      `${result.slice(0, pin.start)}/*${commentFor(pin)}*/ ${result.slice(pin.start)}`,
    pins.length ? withoutBom(text) : text,
  );
}
