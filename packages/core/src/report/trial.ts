/** What `migrate` and `fix` try out. The command's processes get it from the session, and no file changes. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Pin } from "../../../common/src";
import { nativePath } from "../files/paths";
import { shortHash } from "../hash";
import { withoutBom } from "../text/decode";
import { splitMapComment } from "../text/source-maps";
import { logToSession, SESSION_TRIAL, sessionFolder } from "./session";

/** How one file is compiled, though it does not say so. */
export interface Trial {
  /** Of the text that is tried. The pins have their offsets in it, and apply to no other. */
  hash: string;
  pins: Pin[];
  /** That text, if it is not the file's own, and the hash of the one that it stands in for. */
  edited?: { text: string; replaces: string };
}

/** All that one run of the command tries out. */
export interface Trials {
  /** Differs for each run that no tool's cache may serve. */
  salt: string;
  byFile: [file: string, trial: Trial][];
}

const { salt, byFile } = readTrials();
const trials = new Map(byFile);

function readTrials(): Trials {
  const file = sessionFolder && join(sessionFolder, SESSION_TRIAL);
  return file && existsSync(file)
    ? JSON.parse(readFileSync(file, "utf8"))
    : { salt: "", byFile: [] };
}

/** For cache keys: what a session changes about the output. Empty outside one. */
export const SESSION_KEY = sessionFolder
  ? shortHash(JSON.stringify([process.env.OWNKEY_MODE, salt, ...trials]))
  : "";

export const isServingEdits = [...trials.values()].some(({ edited }) => edited);

export function trialFor(filename: string): Trial | undefined {
  return trials.size > 0 ? trials.get(nativePath(filename)) : undefined;
}

/** Some hosts take the source map's comment off as they read, so that does not count. */
export function hashForTrial(text: string): string {
  return shortHash(splitMapComment(withoutBom(text)).code.trimEnd());
}

const served = new Set<Trial>();

/**
 * What a host is to compile in place of the `text` that it has for a file. It must ask before any
 * cache, since this is also how the command learns which of its edits were tried.
 */
export function serve(text: string, filename: string): string {
  const trial = trialFor(filename);
  if (!trial?.edited) return text;
  const file = nativePath(filename);
  if (hashForTrial(text) === trial.edited.replaces) {
    served.add(trial);
    logToSession({ kind: "served", file });
    return trial.edited.text;
  }
  // Other text is fine if a compiler in this thread has made it of what was served.
  if (!served.has(trial)) logToSession({ kind: "bypassed", file });
  return text;
}

/** The content of a file as the trial has it, given what is on disk. */
export function bytesInTrial(bytes: Buffer, trial: Trial | undefined): Buffer {
  const edited = trial?.edited;
  const isReplaced = edited && edited.replaces === hashForTrial(bytes.toString());
  return isReplaced ? Buffer.from(edited.text) : bytes;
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
