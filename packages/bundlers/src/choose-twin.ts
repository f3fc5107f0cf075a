/** Picks the twin that compiles a file. */
import { driveBabel } from "./drive-babel";
import { BUILDS, findSwc } from "./drive-swc";
import { messageOf, printable } from "./errors";
import type { Compiler } from "./project-options";
import { mayMisprint, mayOverflow } from "./swc-limits";
import type { Driver } from "./twin";

export function chooseTwin(compiler: Compiler, root: string): Driver {
  if (compiler === "babel") return driveBabel;
  const swc = findSwc(root);
  const driveSwc = swc?.drive;
  if (!driveSwc && compiler === "auto") return driveBabel;
  if (!driveSwc) {
    const wanted = [...BUILDS.keys()].join(" or ");
    const problem = `compiler "swc" needs @swc/core ${wanted}, and ${root} has ${swc?.version ?? "none"}.`;
    throw new Error(`ownkey: ${printable(problem)}`);
  }

  return (job) => {
    if (mayMisprint(swc.version, job) || mayOverflow(job)) return driveBabel(job);
    try {
      return driveSwc(job);
    } catch (cause) {
      // Babel knows more syntax, and when the fault is the file's it words the error.
      const output = driveBabel(job);
      if (compiler === "auto") return output;
      const problem = `${job.filename}: SWC cannot compile this file, though Babel can.`;
      const [detail] = messageOf(cause).split("\n\nStack backtrace");
      throw new Error(`ownkey: ${printable(problem)}\n${detail}`, { cause });
    }
  };
}
