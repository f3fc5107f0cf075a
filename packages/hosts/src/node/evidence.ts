/**
 * Records for `ownkey verify` each script that V8 is about to run in this thread, with its text.
 * It asks neither the config nor the hook, and changes no code.
 */
import fs from "node:fs";
import { join } from "node:path";
import {
  entryFile,
  hookState,
  isOwnFile,
  loadThreads,
  messageOf,
  realPathOf,
} from "../../../core/src";
import { isPackageManager, isTooling } from "./cache/task";
import { type Child, childId, followChildren } from "./follow";
import { HELPERS_FILE } from "./helpers";
import { isWrapper } from "./passes";
import { pathOf } from "./positions";
import { type Script, watchScripts } from "./scripts";

/** It names a folder, in which each thread keeps a log of its own. */
export const EVIDENCE_VARIABLE = "OWNKEY_EVIDENCE";

/** One line of a log. An empty log is that of a thread which could not write all of it. */
export type Evidence =
  | {
      kind: "started";
      pid: number;
      childId: string | undefined;
      isMainThread: boolean;
      command: string;
    }
  /** `isHooked` tells whether the hook was there by then. It only explains a miss. */
  | { kind: "script"; file: string; text: string; isHooked: boolean }
  /** Code that is no file. */
  | { kind: "evaluated"; name: string }
  | { kind: "helpers" }
  | ({ kind: "child" } & Child)
  | { kind: "blind"; why: string }
  | { kind: "ended" };

// Taken at load, since the program may replace them.
const { ftruncateSync, openSync, readFileSync, writeSync } = fs;
const { stringify } = JSON;

export function gatherEvidence(): void {
  const log = openLog();
  if (!log) return;
  const { isMainThread } = loadThreads();
  const [, main] = process.argv;
  const command = ["node", ...process.execArgv, ...process.argv.slice(1)].join(" ");
  log({ kind: "started", pid: process.pid, childId, isMainThread, command });
  process.on("exit", () => log({ kind: "ended" }));
  followChildren(entryFile("evidence"), (child) => log({ kind: "child", ...child }), [
    EVIDENCE_VARIABLE,
  ]);
  if (main && isPackageManager(realPathOf(main))) return;
  try {
    logScripts(log);
  } catch (error) {
    log({ kind: "blind", why: messageOf(error) });
  }
}

/** Each line is written at once, since a signal may end the process. */
function openLog(): ((evidence: Evidence) => void) | undefined {
  const folder = process.env[EVIDENCE_VARIABLE];
  if (!folder) return undefined;
  let descriptor: number | undefined;
  try {
    // It stays open, since a server may give up its privileges.
    const name = `${process.pid}-${loadThreads().threadId}-${process.hrtime.bigint()}`;
    descriptor = openSync(join(folder, name), "wx");
  } catch {
    // The command has ended, or its parent will say that this process did not report.
    return undefined;
  }
  return (evidence) => {
    if (descriptor === undefined) return;
    // Without a prototype, so that a planted `toJSON` is not called.
    const line = `${stringify(Object.setPrototypeOf(evidence, null))}\n`;
    try {
      if (writeSync(descriptor, line) < Buffer.byteLength(line))
        throw new Error("The disk is full.");
    } catch {
      const failed = descriptor;
      descriptor = undefined;
      ftruncateSync(failed);
    }
  };
}

function logScripts(log: (evidence: Evidence) => void): void {
  const seen = new Set<string>();
  const isNew = (key: string): boolean => !seen.has(key) && !!seen.add(key);
  let isCatchingUp = true;

  watchScripts((script, read) => {
    const name = script.embedderName || script.url;
    const hook = hookState();
    if (/^(node|ownkey|wasm):/.test(name) || hook?.isPaused || isOnlyParsed(script)) return;
    if (!name.startsWith("file:") || isWrapper(name, read)) {
      const kind = name.startsWith("file:") ? "the wrappers of import-in-the-middle" : name;
      if (isNew(kind)) log({ kind: "evaluated", name: kind });
      return;
    }
    const file = pathOf(name);
    if (areHelpers(file, read)) return log({ kind: "helpers" });
    if (isOwnFile(file) || isTooling(file) || (isCatchingUp && hook && file in hook.modules))
      return;
    if (isNew(file + script.hash)) log({ kind: "script", file, text: read(), isHooked: !!hook });
  });
  isCatchingUp = false;
}

/** The hook may be another copy of this release, as in a monorepo. */
function areHelpers(file: string, read: () => string): boolean {
  if (file === HELPERS_FILE) return true;
  return (
    file.endsWith(join("dist/runtime/globals.js")) && read() === readFileSync(HELPERS_FILE, "utf8")
  );
}

/** Node compiles a file to learn whether it is an ES module, before any hook has seen it. */
function isOnlyParsed({ stackTrace }: Script): boolean {
  return /^node:internal\/modules\/(esm\/get_format|run_main)$/.test(
    stackTrace?.callFrames[0]?.url ?? "",
  );
}
