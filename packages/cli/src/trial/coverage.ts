/** Says how much of a command's code was watched, so that silence is not taken for an all-clear. */
import type { Position, SessionEvent } from "../../../core/src";
import { plural } from "../terminal";

/** What ownkey saw of one run of the command. */
export interface Coverage {
  /** Whether any process of Node's loaded ownkey. */
  started: boolean;
  /** By file, each site as `line:column`, and whether it ran. */
  files: Map<string, Map<string, boolean>>;
  /** The test runners whose code got past ownkey. */
  missed: string[];
  warnings: string[];
  /** For each edited file that a host asked about, whether it took the edits every time. */
  edits: Map<string, boolean>;
}

export const keyOf = ({ line, column }: Position): string => `${line}:${column}`;

const SUPPORTED: Record<string, string> = { Jest: "Jest 27 or later", Vitest: "Vitest 3 to 5" };

export function coverageOf(events: readonly SessionEvent[]): Coverage {
  const files: Coverage["files"] = new Map();
  const edits: Coverage["edits"] = new Map();
  const runners = { expected: new Set<string>(), joined: new Set<string>() };
  const compiled = new Set(events.map((event) => event.kind === "compiled" && event.file));
  for (const event of events) {
    if ("runner" in event) runners[event.kind].add(event.runner);
    if (event.kind === "served") edits.set(event.file, edits.get(event.file) ?? true);
    if (event.kind === "bypassed") edits.set(event.file, false);
    if (event.kind !== "compiled" && event.kind !== "reached") continue;
    const sites = files.get(event.file) ?? new Map<string, boolean>();
    files.set(event.file, sites);
    if (event.kind === "compiled") {
      event.sites.map(keyOf).forEach((key) => sites.set(key, sites.get(key) ?? false));
    } else if (sites.has(keyOf(event)) || !compiled.has(event.file)) {
      // Code that came from another tool's cache is known only by the sites that ran.
      sites.set(keyOf(event), true);
    }
  }
  const missed = [...runners.expected].filter((name) => !runners.joined.has(name));
  const warnings = new Set(events.flatMap((event) => ("message" in event ? event.message : [])));
  return { started: events.length > 0, files, missed, warnings: [...warnings], edits };
}

export function countsOf({ files }: Coverage): { files: number; sites: number; reached: number } {
  const sites = [...files.values()].flatMap((inFile) => [...inFile.values()]);
  return { files: files.size, sites: sites.length, reached: sites.filter(Boolean).length };
}

/** Why the run says nothing about the project's code, if that is so. */
export function whyUnwatched({ started, files, missed: [runner] }: Coverage): string | undefined {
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
    whyUnwatched(coverage) ??
    (sites ? `${counts}, of which ${reached} ran.` : `${counts}. ${cause}`)
  );
}
