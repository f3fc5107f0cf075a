/** Asks V8 itself which scripts it has, whoever loaded them. */
import type { Debugger } from "node:inspector";
import { lazy } from "../../../core/src";

const loadInspector = lazy<typeof import("node:inspector")>("node:inspector");

export type Script = Debugger.ScriptParsedEventDataType & {
  /** The name that it was compiled under. A `sourceURL` comment replaces only `url`. */
  embedderName?: string;
};

/**
 * `onScript` is called at once for each script of this thread, and then for each new one before it
 * runs, until the result is called. Throws where Node has no inspector, as under `--permission`.
 */
export function watchScripts(onScript: (script: Script, read: () => string) => void): () => void {
  const session = new (loadInspector().Session)();
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) =>
    onScript(params, () => {
      let text = "";
      // Within one thread, the answer comes before `post` returns.
      session.post("Debugger.getScriptSource", { scriptId: params.scriptId }, (error, answer) => {
        if (!error) text = answer.scriptSource;
      });
      return text;
    }),
  );
  session.post("Debugger.enable");
  session.post("Debugger.setSkipAllPauses", { skip: true });
  return () => session.disconnect();
}
