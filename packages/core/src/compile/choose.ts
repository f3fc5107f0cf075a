/** Picks the twin that compiles a file. */
import { type Compiler, failure, messageOf } from "../../../common/src";
import { driveBabel } from "./babel";
import type { Driver } from "./job";
import { BUILDS, findSwc, UnsuitedToSwc } from "./swc";

export function chooseDriver(compiler: Compiler, root: string): Driver {
  if (compiler === "babel") return driveBabel;
  const swc = findSwc(root);
  const driveSwc = swc?.drive;
  if (!driveSwc && compiler === "auto") return driveBabel;
  if (!driveSwc) {
    const wanted = [...BUILDS.keys()].join(" or ");
    throw failure(
      `compiler "swc" needs @swc/core ${wanted}, and ${root} has ${swc?.version ?? "none"}.`,
    );
  }

  return (job) => {
    try {
      return driveSwc(job);
    } catch (cause) {
      // Babel knows more syntax. If the file itself is at fault, Babel throws the error to show.
      const output = driveBabel(job);
      if (compiler === "auto" || cause instanceof UnsuitedToSwc) return output;
      // SWC is never given the syntax of a parser plugin, or `export v from "m"`.
      if (job.parserPlugins?.length || /\bexport\s+[\w$]+\s*(,|from\b)/.test(job.source))
        return output;
      const { message } = failure(
        `${job.filename}: SWC cannot compile this file, though Babel can.`,
      );
      throw new Error(`${message}\n${messageOf(cause).split("\n\nStack backtrace")[0]}`, { cause });
    }
  };
}
