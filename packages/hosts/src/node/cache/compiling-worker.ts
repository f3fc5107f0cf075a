/** The thread that the Node hook waits for. It must answer whatever happens, or its caller hangs. */
import { type Worker, workerData } from "node:worker_threads";
import { messageOf } from "../../../../core/src";
import { awaitRelease, claim, newClaims, release } from "./claims";
import type { Channel, Request, Response } from "./client";
import { CacheEntry } from "./entry";
import type { Filling } from "./filling-worker";
import { prepare } from "./prepare";
import type { Prepared, Setup } from "./task";
import { startThread, threadCount } from "./threads";

const { port, answered, setup, folder } = workerData as Channel & { setup: Setup; folder: string };

const claims = newClaims();
const helpers: Worker[] = [];
const asked: string[] = [];
/** The other threads hand their work over through the cache. */
let canWrite = true;

/** Has the other cores compile what this file will load. Each file starts at most one more thread. */
function workAhead(filename: string): void {
  if (helpers.length < threadCount() - 1) {
    const helper = startThread("filling", { setup, folder, claims } satisfies Filling);
    // Whatever it fails to do is done here when the program needs it.
    helpers.push(helper.on("error", () => undefined));
    asked.forEach((earlier) => helper.postMessage(earlier));
  }
  asked.push(filename);
  helpers.forEach((helper) => helper.postMessage(filename));
}

function compile({ source, task }: Request): Prepared {
  const entry = new CacheEntry(folder, task, source);
  const isOurs = claim(claims, entry.name);
  try {
    if (canWrite && setup.config.packages.length > 0) workAhead(task.filename);
    if (!isOurs) awaitRelease(claims, entry.name);
    return (!isOurs && entry.read()) || kept(entry, prepare(source, task));
  } finally {
    release(claims, entry.name);
  }
}

function kept(entry: CacheEntry, prepared: Prepared): Prepared {
  if (!entry.tryWrite(prepared)) canWrite = false;
  return prepared;
}

function respond(request: Request): Response {
  try {
    return compile(request);
  } catch (error) {
    return messageOf(error);
  }
}

port.on("message", (request: Request) => {
  port.postMessage(respond(request));
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
