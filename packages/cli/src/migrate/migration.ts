/** What all steps of one migration share. */
import type { Config } from "../../../core/src";
import type { BaselineFile } from "../baseline/format";
import { Stop } from "../failure";
import type { Planner } from "../pins/planner";
import { note } from "../terminal";
import type { Runner, RunnerFlags } from "../trial/runner";

export interface MigrateFlags extends RunnerFlags {
  onlyNeeded?: boolean;
  allowPlanted?: boolean;
  allowUnwatched?: boolean;
  baseline?: string;
}

export interface Migration {
  command: string[];
  config: Config;
  flags: MigrateFlags;
  runner: Runner;
  baseline: BaselineFile;
  planner: Planner;
}

/** Stops, having shown the latest run that failed. */
export function fail(runner: Runner, message: string): never {
  if (runner.lastFailure) note(runner.lastFailure);
  throw new Stop(message);
}
