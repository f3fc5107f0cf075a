/** The thread that compiles for the hook. It must answer whatever happens, or its caller hangs. */
import { workerData } from "node:worker_threads";
import type { Answer, Line, Question } from "./thread";

const { port, answered } = workerData as Line;

async function compileForNode({ source, task }: Question): Promise<string> {
  const [{ compile }, { recoverText }, { withInlineMap }] = await Promise.all([
    import("../compile.js"),
    import("../host-text.js"),
    import("../source-maps.js"),
  ]);
  const { code, map } = compile(recoverText(source, task.filename), { ...task, sourceMap: true });
  return map ? withInlineMap(code, map) : code;
}

port.on("message", async (question: Question) => {
  const answer = await compileForNode(question).then(
    (code): Answer => [true, code],
    (error: Error): Answer => [false, error.message],
  );
  port.postMessage(answer);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
