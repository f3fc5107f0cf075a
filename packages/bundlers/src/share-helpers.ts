/**
 * The twins judge by a file's text how it can load `ownkey/runtime`, and inline the helpers in a
 * plain script. A bundler knows better, and this applies what it knows.
 */
import { addsGuards, type Driver } from "./twin";

/** What the host lets a file without `import` or `export` use. `"either"` prefers `import`. */
export type ScriptLoader = "import" | "require" | "either" | "none";

/** Shown to the twin as evidence of how the file loads others, then blanked out. */
const EVIDENCE = {
  import: 'import "ownkey:evidence";',
  require: 'require("ownkey:evidence");',
};

export function sharingHelpers(drive: Driver, loader: ScriptLoader): Driver {
  return (job) => {
    const output = drive(job);
    if (job.options.helpers !== "import" || !addsGuards(job, output)) return output;
    if (output.code.includes('require("ownkey/runtime")')) {
      // It may be UMD, which mentions `require` and runs without it.
      return loader === "require" || loader === "either"
        ? output
        : drive({ ...job, options: { ...job.options, helpers: "inline" } });
    }
    if (loader === "none" || output.code.includes('from "ownkey/runtime"')) return output;

    // A script may take `this` for its exports, and a module has none.
    const canImport = loader === "import" || (loader === "either" && !/\bthis\b/.test(job.source));
    const evidence = EVIDENCE[canImport ? "import" : "require"];
    const { code, map } = drive({ ...job, source: `${job.source}\n;${evidence}` });
    return { code: code.replace(evidence, " ".repeat(evidence.length)), map };
  };
}
