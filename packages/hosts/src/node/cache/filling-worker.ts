/** A thread that fills the cache before the hook asks: for `ownkey warm`, or while a program starts. */
import { readFileSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { causeOf, messageOf } from "../../../../core/src";
import { claim, release } from "./claims";
import { CacheEntry } from "./entry";
import { importsOf } from "./guesses";
import { prepare } from "./prepare";
import { type Setup, taskFor } from "./task";

export interface Filling {
  setup: Setup;
  folder: string;
  /** With these, it compiles the dependencies that each file leads to, and not the file itself. */
  claims?: Int32Array;
}

export interface Filled {
  state: "compiled" | "cached" | "skipped" | "failed" | "unwritten";
  /** Why the file has no guards, or no entry. */
  message?: string;
  /** The name of its entry. */
  entry?: string;
}

/** A file that is loaded only on demand must not cost a running program much. */
const LARGEST_GUESS = 1 << 20;

const { setup, folder, claims } = workerData as Filling;

function fill(filename: string, source: string): Filled {
  const task = taskFor(setup, filename);
  if (!task) return { state: "skipped" };
  const entry = new CacheEntry(folder, task, source);
  if (claims && !claim(claims, entry.name)) return { state: "skipped" };
  try {
    const cached = entry.read();
    if (cached) return { state: "cached", message: cached.refusal, entry: entry.name };
    const prepared = prepare(source, task);
    try {
      entry.write(prepared);
    } catch (error) {
      return { state: "unwritten", message: causeOf(error) };
    }
    return { state: "compiled", message: prepared.refusal, entry: entry.name };
  } finally {
    if (claims) release(claims, entry.name);
  }
}

function fillNamed(filename: string): Filled {
  try {
    return fill(filename, readFileSync(filename, "utf8"));
  } catch (error) {
    return { state: "failed", message: messageOf(error) };
  }
}

const seen = new Set<string>();

/** The program goes through a file's imports from the first, so this starts with the last. */
function fillFrom(start: string): void {
  const waiting = [start];
  for (let file = waiting.pop(); file !== undefined; file = waiting.pop()) {
    const isWanted = file === start || taskFor(setup, file)?.dependency;
    if (seen.has(file) || !isWanted) continue;
    seen.add(file);
    try {
      const source = readFileSync(file, "utf8");
      if (source.length > LARGEST_GUESS) continue;
      waiting.push(...importsOf(file, source));
      if (file !== start && fill(file, source).state === "unwritten") process.exit();
    } catch {
      // If the program does load this file, it gets the error then.
    }
  }
}

parentPort?.on("message", (filename: string) =>
  claims ? fillFrom(filename) : parentPort?.postMessage(fillNamed(filename)),
);
