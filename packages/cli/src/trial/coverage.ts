/** Says how much of a command's code was watched, so that silence is not taken for an all-clear. */
import type { Position, SessionEvent } from "../../../core/src";
import { plural, shown } from "../terminal";
import { isConfigFile } from "./roles";

/** What ownkey saw of one run of the command. */
export interface Coverage {
  /** The main script of each process that ownkey got into. */
  scripts: string[];
  /** That of each process which had lost the session's variables. */
  dropped: string[];
  /** The processes that those started. */
  children: { program: string; command: string }[];
  /** The commands that have run JavaScript without ownkey. */
  unseen: string[];
  /** By file, each site as `line:column`, and whether it ran. */
  files: Map<string, Map<string, boolean>>;
  /** Those of `files` that ownkey was seen to compile. */
  compiled: Set<string>;
  /** The test runners whose code got past ownkey. */
  missed: string[];
  warnings: string[];
  /** For each edited file that a host asked about, whether it took the edits every time. */
  edits: Map<string, boolean>;
}

export const keyOf = ({ line, column }: Position): string => `${line}:${column}`;

export function positionFrom(key: string): Position {
  const [line, column] = key.split(":").map(Number);
  return { line, column };
}

const SUPPORTED: Record<string, string> = { Jest: "Jest 27 or later", Vitest: "Vitest 3 to 5" };
const NAMES_SHOWN = 3;

/** `cleared` are the commands that `env -i` has started. */
export function coverageOf(events: readonly SessionEvent[], cleared: string[]): Coverage {
  const files: Coverage["files"] = new Map();
  const edits: Coverage["edits"] = new Map();
  const runners = { expected: new Set<string>(), joined: new Set<string>() };
  const compiled = new Set(
    events.flatMap((event) => (event.kind === "compiled" ? event.file : [])),
  );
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
  return {
    ...processesIn(events, cleared),
    files,
    compiled,
    missed,
    warnings: [...warnings],
    edits,
  };
}

function processesIn(
  events: readonly SessionEvent[],
  cleared: string[],
): Pick<Coverage, "scripts" | "dropped" | "children" | "unseen"> {
  const started = events.filter((event) => event.kind === "started");
  const reported = new Set(started.map(({ child }) => child));
  const children = events.filter((event) => event.kind === "spawned");
  const silent = children.flatMap(({ mustReport, id, command }) =>
    mustReport && !reported.has(id) ? command : [],
  );
  return {
    scripts: started.map(({ script }) => script),
    dropped: events.filter((event) => event.kind === "dropped").map(({ script }) => script),
    children,
    unseen: [...cleared, ...silent.filter((line) => !cleared.length || !line.includes("env -"))],
  };
}

/** The files in which a site ran. Only report mode tells. */
export function filesReached({ files }: Pick<Coverage, "files">): string[] {
  return [...files].flatMap(([file, sites]) => ([...sites.values()].includes(true) ? file : []));
}

export function countsOf({ files }: Coverage): { files: number; sites: number; reached: number } {
  const sites = [...files.values()].flatMap((inFile) => [...inFile.values()]);
  return { files: files.size, sites: sites.length, reached: sites.filter(Boolean).length };
}

/** Why the run says nothing about the project's code, if that is so. */
export function whyUnwatched(coverage: Coverage): string | undefined {
  const { scripts, files, missed } = coverage;
  const [runner] = missed;
  if (runner !== undefined) {
    return `none of the code that ${runner} ran was watched. ownkey needs ${SUPPORTED[runner]}.`;
  }
  const names = [...files.keys()];
  if (!names.every(isConfigFile)) return undefined;
  if (names.length > 0) return `watched only ${listOf(names.map(shown))}, and none of the program.`;
  const cause = scripts.length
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

/** The first few, each once. */
export function listOf(names: readonly string[]): string {
  const all = [...new Set(names)];
  const more = all.length > NAMES_SHOWN ? ` and ${all.length - NAMES_SHOWN} more` : "";
  return all.slice(0, NAMES_SHOWN).join(", ") + more;
}
