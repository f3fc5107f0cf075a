/** Puts one process or worker of the command that `ownkey run` started into report mode. */
import { loadConfig } from "../../../core/src";
import { installHook } from "../node/install";
import { joinJest } from "./jest";
import { createRecorder } from "./record";
import { joinVitest } from "./vitest";

export function watchThisProcess(): void {
  const { OWNKEY_REPORT, OWNKEY_ROOT, OWNKEY_MODE } = process.env;
  // A child that was given NODE_OPTIONS without the rest must not find itself enforced.
  if (!OWNKEY_REPORT || !OWNKEY_ROOT || OWNKEY_MODE !== "report") return;

  // Test runners copy `process` into their sandboxes. The global object is for the app's own handler.
  Object.defineProperty(process, Symbol.for("ownkey.findings"), {
    value: createRecorder(OWNKEY_REPORT, OWNKEY_ROOT),
    enumerable: true,
    configurable: true,
  });
  const config = loadConfig();
  installHook(config);
  joinJest(config);
  joinVitest();
}
