/** Gives the Node hook a file's code: from the cache, or else from a thread that it waits for. */
import { writeSync } from "node:fs";
import type { MessagePort } from "node:worker_threads";
import {
  cacheFolder,
  type CompileRequest,
  distFile,
  errorAt,
  lazy,
  loadThreads,
} from "../../../../core/src";
import { isRestricted } from "../permissions";
import { keepBytecode } from "./bytecode";
import { CacheEntry } from "./entry";
import { cacheLimit } from "./limit";
import type { Prepared, Setup } from "./task";
import { startThread } from "./threads";

const loadTty = lazy<typeof import("node:tty")>("node:tty");
const loadCompiler = lazy<typeof import("./prepare")>(distFile("hosts/src/node/cache/prepare.js"));

export interface Request {
  source: string;
  task: CompileRequest;
}
/** The result, or the message of an error. */
export type Response = Prepared | string;

export interface Channel {
  port: MessagePort;
  /** Set to 1 once the answer has been posted. */
  answered: Int32Array;
}

/** While it waits, this thread gets no event if the other dies. So it gives up after this long. */
const PATIENCE_MINUTES = 5;
const PROGRESS_AFTER_MS = 2000;
const TICK_MS = 200;
const STDERR = 2;

export function createClient(setup: Setup): (source: string, task: CompileRequest) => Prepared {
  const folder = cacheFolder(setup.config.root);
  // A bad limit is refused now, and not in a thread.
  cacheLimit();
  // Taken now, since a test may put a fake clock in its place.
  const [{ uptime }, { setImmediate }] = [process, globalThis];
  let channel: Channel | undefined;
  let [files, waitedMs] = [0, 0];

  /** Returns whether the answer came in time. The count is wiped before the program goes on. */
  function wait({ answered }: Channel): boolean {
    const start = uptime();
    const sinceMs = (): number => (uptime() - start) * 1000;
    let [isShown, isAnswered] = [false, false];
    files++;
    while (!isAnswered && sinceMs() < PATIENCE_MINUTES * 60_000) {
      if (!isShown && waitedMs + sinceMs() >= PROGRESS_AFTER_MS && loadTty().isatty(STDERR)) {
        writeSync(
          STDERR,
          `ownkey: compiling file ${files}, which the next start takes from the cache`,
        );
        isShown = true;
      }
      isAnswered = Atomics.wait(answered, 0, 0, TICK_MS) !== "timed-out";
    }
    if (isShown) writeSync(STDERR, "\r\x1b[K");
    waitedMs += sinceMs();
    return isAnswered;
  }

  function compileInThread(request: Request): Prepared {
    const { port, answered } = (channel ??= openChannel(setup, folder));
    Atomics.store(answered, 0, 0);
    port.postMessage(request);
    if (!wait(channel)) {
      channel = undefined;
      const cause = `the compiler gave no answer in ${PATIENCE_MINUTES} minutes. Exclude the file.`;
      throw errorAt(request.task.filename, { line: 1, column: 1 }, cause);
    }
    const answer = loadThreads().receiveMessageOnPort(port)?.message as Response;
    if (typeof answer === "string") throw new Error(answer);
    return answer;
  }

  // Under `--permission` a thread may be forbidden, and one with flags of its own has no limits.
  const compile = isRestricted ? compileHere : compileInThread;
  return (source, task) => {
    const entry = new CacheEntry(folder, task, source);
    const cached = entry.read();
    if (cached) return cached;
    // Only a start that compiles writes to the cache. A little later, more of the hook has run.
    setImmediate(keepBytecode, folder);
    return compile({ source, task }, entry);
  };
}

function compileHere({ source, task }: Request, entry: CacheEntry): Prepared {
  const prepared = loadCompiler().prepare(source, task);
  // Here the cause may be this process, and not the file.
  if (!prepared.refusal) entry.tryWrite(prepared);
  return prepared;
}

function openChannel(setup: Setup, folder: string): Channel {
  const { port1, port2 } = new (loadThreads().MessageChannel)();
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  startThread("compiling", { port: port2, answered, setup, folder }, [port2]).unref();
  return { port: port1, answered };
}
