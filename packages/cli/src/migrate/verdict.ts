/** The last lines of a migration's summary: what was seen to pass, and what was written. */
import { packageOf, PINS_NAME } from "../../../core/src";
import { sumOf } from "../group";
import type { SourceFile } from "../pins/files";
import type { PinPlan } from "../pins/plan";
import type { Survey } from "../survey/survey";
import { tally } from "../survey/tally";
import { plural, shown } from "../terminal";
import { countsOf, type Coverage } from "../trial/coverage";
import type { Migration } from "./migration";

export interface Outcome extends Migration {
  coverage: Coverage;
  /** Those that `--allow-unwatched` has accepted. */
  gaps: readonly string[];
  plans: ReadonlyMap<SourceFile, PinPlan>;
  /** The whole project, with its pins. */
  surveyed: Survey;
}

export function verdict(outcome: Outcome): string[] {
  const { config, coverage, surveyed, plans, flags, runner, baseline, gaps } = outcome;
  const { files, sites, reached } = countsOf(coverage);
  const totals = tally(surveyed.files.filter(({ file }) => !packageOf(file, config.root)));
  const changed = [...plans.values()].filter(({ comments }) => comments > 0);
  const count = sumOf(changed, "comments");
  const stored = sumOf([...plans.values()], "stored");
  const pins =
    [
      ...(count ? [`${plural(count, "pin")} to ${plural(changed.length, "file")}`] : []),
      ...(stored ? [`${plural(stored, "pin")} to ${PINS_NAME}`] : []),
    ].join(" and ") || "no pin";
  const hasPackages =
    !!flags.packages && [...coverage.files.keys()].some((file) => packageOf(file, config.root));
  return [
    ...gaps.map((gap) => `Not tested: ${gap}`),
    `${gaps.length ? "The part that ownkey watched" : "The command"} passes guarded, after ${plural(runner.runs, "run")}. It loaded ${plural(files, "file")} with ${plural(sites, "site")}, and ran ${reached} of them.`,
    `In all, the config selects ${plural(totals.guarded, "site")} to guard in the project's ${plural(totals.files, "file")}.`,
    totals.reportOnly > 0 &&
      `${totals.reportOnly} more are in report mode. Take "mode" out of the config to guard them.`,
    surveyed.problems.length > 0 &&
      "ownkey check fails until the files with errors, named above, are fixed or excluded.",
    hasPackages &&
      'Put the same "packages" in ownkey.config.json, so that builds and ownkey check follow them.',
    flags.dryRun
      ? `Would add ${pins}, and write ${shown(baseline.path)}. Nothing was changed.`
      : `Added ${pins}, and wrote ${shown(baseline.path)}.`,
  ].filter((line) => line !== false);
}
