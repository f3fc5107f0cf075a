/** The temporary folder through which a command's processes are steered, and say what they saw. */
import { randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import {
  anchored,
  SESSION_LOG,
  SESSION_PREFIX,
  SESSION_TRIAL,
  type SessionEvent,
  type Trial,
  type Trials,
} from "../../../core/src";
import { type CommonFlags, optionsFrom } from "../flags";
import { clearedCommands, noteClearing } from "./cleared";
import { type Coverage, coverageOf } from "./coverage";
import { bunPreload, PRELOAD, withShim } from "./shim";

export class Session {
  readonly folder = mkdtempSync(join(tmpdir(), SESSION_PREFIX));

  constructor(private readonly flags: CommonFlags & { dryRun?: boolean }) {}

  /** Starts a new log, and gives the variables that put all processes of a command under ownkey. */
  prepare(
    mode: "report" | "enforce",
    report: string,
    trials: ReadonlyMap<string, Trial> = new Map(),
  ): NodeJS.ProcessEnv {
    writeFileSync(join(this.folder, SESSION_LOG), "");
    // Guarded code does not say that it runs, so only its compilation shows that it was loaded.
    const tried: Trials = { salt: mode === "enforce" ? randomUUID() : "", byFile: [...trials] };
    writeFileSync(join(this.folder, SESSION_TRIAL), JSON.stringify(tried));

    const { NODE_OPTIONS = "", OWNKEY_OPTIONS, OWNKEY_CONFIG } = process.env;
    const { include, exclude } = this.flags;
    // A child may start in another folder, so a glob must not depend on the current one.
    const fromHere = (globs: string[]): string[] => anchored({ globs, base: process.cwd() });
    const options = optionsFrom({
      ...this.flags,
      ...(include && { include: fromHere(include) }),
      ...(exclude && { exclude: fromHere(exclude) }),
    });
    const env = withShim(this.folder, {
      ...process.env,
      NODE_OPTIONS: `${NODE_OPTIONS} ${PRELOAD}`.trimStart(),
      BUN_OPTIONS: `${process.env.BUN_OPTIONS ?? ""} ${bunPreload(this.folder)}`.trimStart(),
      OWNKEY_MODE: mode,
      OWNKEY_OPTIONS: JSON.stringify({ ...JSON.parse(OWNKEY_OPTIONS || "{}"), ...options }),
      OWNKEY_CONFIG: OWNKEY_CONFIG && resolve(OWNKEY_CONFIG),
      OWNKEY_REPORT: report,
      OWNKEY_ROOT: process.cwd(),
      OWNKEY_SESSION: this.folder,
      ...(this.flags.dryRun && { OWNKEY_CACHE_DIR: join(this.folder, "cache") }),
      // @babel/register goes by the time of a file, and would keep edited code for the user's own.
      ...([...trials.values()].some(({ edited }) => edited) && { BABEL_DISABLE_CACHE: "1" }),
    });
    noteClearing(this.folder);
    return env;
  }

  coverage(): Coverage {
    const log = readFileSync(join(this.folder, SESSION_LOG), "utf8");
    return coverageOf(log.split("\n").flatMap(parseEvent), clearedCommands(this.folder));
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
