/** Sets up one process or worker of the command that `run`, `migrate` or `fix` started. */
import {
  entryFile,
  isInSession,
  isServingEdits,
  loadConfig,
  logDropped,
  logToSession,
} from "../../../core/src";
import { childId, followChildren } from "../node/follow";
import { installHook } from "../node/install";
import { serveToCompilers } from "./commonjs";
import { joinJest } from "./jest";
import { createRecorder } from "./record";
import { joinVitest } from "./vitest";

export function watchThisProcess(): void {
  const { OWNKEY_REPORT, OWNKEY_ROOT, OWNKEY_MODE } = process.env;
  const [, script = ""] = process.argv;
  // A child that was given NODE_OPTIONS without the rest must not find itself enforced.
  if (!isInSession || !OWNKEY_REPORT || !OWNKEY_ROOT || !OWNKEY_MODE) return logDropped(script);
  logToSession({ kind: "started", script, child: childId });
  followChildren(entryFile("watch"), (child) => logToSession({ kind: "spawned", ...child }));

  // Test runners copy `process` into their sandboxes. The global object is for the app's own handler.
  Object.defineProperty(process, Symbol.for("ownkey.findings"), {
    value: Object.assign(createRecorder(OWNKEY_REPORT, OWNKEY_ROOT), { reached: createReachLog() }),
    enumerable: true,
    configurable: true,
  });
  const config = loadConfig();
  installHook(config);
  if (process.versions.bun) return;
  if (isServingEdits) serveToCompilers();
  joinJest(config);
  joinVitest();
}

/** Report mode calls the result each time that a site runs. */
function createReachLog(): (file: string, line: number, column: number) => void {
  // Plain tables, since a test may take `Map` apart.
  const { create } = Object;
  const seen: Record<string, Record<number, Record<number, true>>> = create(null);
  return (file, line, column) => {
    const columns = ((seen[file] ??= create(null))[line] ??= create(null));
    if (columns[column]) return;
    columns[column] = true;
    logToSession({ kind: "reached", file, line, column });
  };
}
