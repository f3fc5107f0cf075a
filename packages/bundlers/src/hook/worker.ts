/** The thread that compiles for the hook. It must answer whatever happens, or its caller hangs. */
import { workerData } from "node:worker_threads";
import { lazy } from "../lazy";
import { withInlineMap } from "../source-maps";
import type { Answer, Line, Question } from "./thread";

const { port, answered } = workerData as Line;
const loadCompiler = lazy<typeof import("../host-text")>("./host-text");

function answer({ source, task }: Question): Answer {
  try {
    const { code, map } = loadCompiler().compileHostText(source, { ...task, sourceMap: true });
    return [true, map ? withInlineMap(code, map) : code];
  } catch (error) {
    return [false, (error as Error).message];
  }
}

port.on("message", (question: Question) => {
  port.postMessage(answer(question));
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
