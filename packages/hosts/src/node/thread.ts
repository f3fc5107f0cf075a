/**
 * Compiles in a worker, and waits for it. The program's own realm will not do: it may have extended
 * or frozen the built-in prototypes, and would share modules with the compiler.
 */
import { join } from "node:path";
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from "node:worker_threads";
import { type CachedCode, type CompileRequest, errorAt } from "../../../core/src";

export type Task = Omit<CompileRequest, "sourceMap">;
export interface Question {
  source: string;
  task: Task;
}
/** The result, or the message of an error. */
export type Answer = CachedCode | string;

export interface Line {
  port: MessagePort;
  /** Set to 1 once the answer has been posted. */
  answered: Int32Array;
}

/** While it waits, this thread gets no event if the worker dies. So it gives up after this long. */
const PATIENCE_MINUTES = 5;

let line: Line | undefined;

export function compileInThread(source: string, task: Task): CachedCode {
  const { port, answered } = (line ??= startWorker());
  Atomics.store(answered, 0, 0);
  port.postMessage({ source, task } satisfies Question);
  if (Atomics.wait(answered, 0, 0, PATIENCE_MINUTES * 60_000) === "timed-out") {
    line = undefined;
    const cause = `the compiler gave no answer in ${PATIENCE_MINUTES} minutes. Exclude the file.`;
    throw errorAt(task.filename, { line: 1, column: 1 }, cause);
  }
  const answer = receiveMessageOnPort(port)?.message as Answer;
  if (typeof answer === "string") throw new Error(answer);
  return answer;
}

function startWorker(): Line {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  // Without a prototype, so that Node reads no planted key as an option.
  const options = Object.assign(Object.create(null), {
    workerData: { port: port2, answered } satisfies Line,
    transferList: [port2],
    // Node runs code that is nested deeper than a compiler can follow on the usual stack.
    resourceLimits: { stackSizeMb: 64 },
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS: "", NODE_V8_COVERAGE: "" },
  });
  new Worker(join(__dirname, "worker.js"), options).unref();
  return { port: port1, answered };
}
