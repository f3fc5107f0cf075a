/** Says how much of a command's code was watched, so that silence is not taken for an all-clear. */
import { plural } from "../terminal";
import type { Coverage } from "./session";

const SUPPORTED: Record<string, string> = { Jest: "Jest 27 or later", Vitest: "Vitest 3 to 5" };

export function countsOf({ files }: Coverage): { files: number; sites: number; reached: number } {
  const sites = [...files.values()].flatMap((inFile) => [...inFile.values()]);
  return { files: files.size, sites: sites.length, reached: sites.filter(Boolean).length };
}

/** Why the run says nothing about the project's code, if that is so. */
export function blindness({ started, files, missed: [runner] }: Coverage): string | undefined {
  if (runner !== undefined) {
    return `none of the code that ${runner} ran was watched. ownkey needs ${SUPPORTED[runner]}.`;
  }
  if (files.size > 0) return undefined;
  const cause = started
    ? 'Node loaded only dependencies and excluded files. See "include", "exclude" and --packages.'
    : "The command started neither Node nor Bun, or started it without its environment.";
  return `watched nothing: 0 files, 0 sites. ${cause}`;
}

export function describeWatched(coverage: Coverage): string {
  const { files, sites, reached } = countsOf(coverage);
  const counts = `watched ${plural(files, "file")} with ${plural(sites, "site")}`;
  const cause = "They have no loop or lookup that needs a guard, or have been guarded already.";
  return (
    blindness(coverage) ?? (sites ? `${counts}, of which ${reached} ran.` : `${counts}. ${cause}`)
  );
}
