/** What `ownkey run` has Node load into every process and worker of the command. */
import { loadConfig } from "../../../bundlers/src/config";
import { installHook } from "../../../bundlers/src/hook/install";
import { createRecorder } from "../report/record";
import { joinJest } from "./jest";
import { joinVitest } from "./vitest";

const { OWNKEY_REPORT, OWNKEY_ROOT, OWNKEY_MODE } = process.env;

// A child that was given NODE_OPTIONS without the rest must not find itself enforced.
if (OWNKEY_REPORT && OWNKEY_ROOT && OWNKEY_MODE === "report") {
  // On `process`, which test runners copy into their realms, and not where the app's handler goes.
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
