/** The temporary folder through which a command's processes are steered, and say what they saw. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import {
  anchored,
  type Position,
  SESSION_LOG,
  SESSION_TRIAL,
  type SessionEvent,
  type Trial,
} from "../../../core/src";
import { type CommonFlags, optionsFrom } from "../flags";
import { bunPreload, PRELOAD, withShim } from "./shim";

/** What ownkey saw of one run of the command. */
export interface Coverage {
  /** Whether any process of Node's loaded ownkey. */
  started: boolean;
  /** By file, each site as `line:column`, and whether it ran. */
  files: Map<string, Map<string, boolean>>;
  /** The test runners whose code got past ownkey. */
  missed: string[];
  warnings: string[];
}

export const keyOf = ({ line, column }: Position): string => `${line}:${column}`;

export class Session {
  readonly folder = mkdtempSync(join(tmpdir(), "ownkey-run-"));

  constructor(private readonly flags: CommonFlags) {}

  /** Starts a new log, and gives the variables that put all processes of a command under ownkey. */
  prepare(
    mode: "report" | "enforce",
    report: string,
    trials: ReadonlyMap<string, Trial> = new Map(),
  ): NodeJS.ProcessEnv {
    writeFileSync(join(this.folder, SESSION_LOG), "");
    writeFileSync(join(this.folder, SESSION_TRIAL), JSON.stringify([...trials]));

    const { NODE_OPTIONS = "", OWNKEY_OPTIONS, OWNKEY_CONFIG } = process.env;
    const { include, exclude } = this.flags;
    // A child may start in another folder, so a glob must not depend on the current one.
    const fromHere = (globs: string[]): string[] => anchored({ globs, base: process.cwd() });
    const options = optionsFrom({
      ...this.flags,
      ...(include && { include: fromHere(include) }),
      ...(exclude && { exclude: fromHere(exclude) }),
    });
    return withShim(this.folder, {
      ...process.env,
      NODE_OPTIONS: `${NODE_OPTIONS} ${PRELOAD}`.trimStart(),
      BUN_OPTIONS: `${process.env.BUN_OPTIONS ?? ""} ${bunPreload(this.folder)}`.trimStart(),
      OWNKEY_MODE: mode,
      OWNKEY_OPTIONS: JSON.stringify({ ...JSON.parse(OWNKEY_OPTIONS || "{}"), ...options }),
      OWNKEY_CONFIG: OWNKEY_CONFIG && resolve(OWNKEY_CONFIG),
      OWNKEY_REPORT: report,
      OWNKEY_ROOT: process.cwd(),
      OWNKEY_SESSION: this.folder,
    });
  }

  coverage(): Coverage {
    const events = readFileSync(join(this.folder, SESSION_LOG), "utf8")
      .split("\n")
      .flatMap(parseEvent);
    const files: Coverage["files"] = new Map();
    const runners = { expected: new Set<string>(), joined: new Set<string>() };
    const compiled = new Set(events.map((event) => event.kind === "compiled" && event.file));
    for (const event of events) {
      if ("runner" in event) runners[event.kind].add(event.runner);
      if (!("file" in event)) continue;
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
    return { started: events.length > 0, files, missed, warnings: [...warnings] };
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** A process that was killed may have left half a line. */
function parseEvent(line: string): SessionEvent[] {
  try {
    return [JSON.parse(line)];
  } catch {
    return [];
  }
}
