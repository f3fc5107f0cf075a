/** Gives the Node hook a file's code: from the cache, or else from a thread that it waits for. */
import { writeSync } from "node:fs";
import type { MessagePort } from "node:worker_threads";
import { errorAt } from "../../../common/src";
import type { CompileRequest } from "../compile/compile";
import { cacheFolder } from "../installation";
import { lazy } from "../lazy";
import { CacheEntry } from "./entry";
import { cacheLimit } from "./limit";
import type { Prepared, Setup } from "./task";
import { loadThreads, startThread } from "./threads";

const loadTty = lazy<typeof import("node:tty")>("node:tty");

export interface Question {
  source: string;
  task: CompileRequest;
}
/** The result, or the message of an error. */
export type Answer = Prepared | string;

export interface Line {
  port: MessagePort;
  /** Set to 1 once the answer has been posted. */
  answered: Int32Array;
}

/** While it waits, this thread gets no event if the other dies. So it gives up after this long. */
const PATIENCE_MINUTES = 5;
const PROGRESS_AFTER_MS = 2000;
const TICK_MS = 200;
const STDERR = 2;

export function createAsker(setup: Setup): (source: string, task: CompileRequest) => Prepared {
  const folder = cacheFolder(setup.config.root);
  // A bad limit is refused now, and not in a thread.
  cacheLimit();
  // Taken now, since a test may put a fake clock in its place.
  const { uptime } = process;
  let line: Line | undefined;
  let [files, waitedMs] = [0, 0];

  /** Returns whether the answer came in time. The count is wiped before the program goes on. */
  function wait({ answered }: Line): boolean {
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

  function ask(question: Question): Prepared {
    const { port, answered } = (line ??= openLine(setup, folder));
    Atomics.store(answered, 0, 0);
    port.postMessage(question);
    if (!wait(line)) {
      line = undefined;
      const cause = `the compiler gave no answer in ${PATIENCE_MINUTES} minutes. Exclude the file.`;
      throw errorAt(question.task.filename, { line: 1, column: 1 }, cause);
    }
    const answer = loadThreads().receiveMessageOnPort(port)?.message as Answer;
    if (typeof answer === "string") throw new Error(answer);
    return answer;
  }

  return (source, task) => new CacheEntry(folder, task, source).read() ?? ask({ source, task });
}

function openLine(setup: Setup, folder: string): Line {
  const { port1, port2 } = new (loadThreads().MessageChannel)();
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  startThread("answering", { port: port2, answered, setup, folder }, [port2]).unref();
  return { port: port1, answered };
}
