/** Turns the chosen pins into changes, writes them, and confirms the result. */
import { statSync } from "node:fs";
import { writeBaseline } from "../baseline/format";
import { baselineOf } from "../baseline/present";
import { diffOf } from "../edit/diff";
import type { Change } from "../edit/edits";
import { holds, writeAll } from "../edit/write";
import { problemIn, Stop } from "../failure";
import { configFrom } from "../flags";
import { resolveInputs } from "../inputs";
import type { SourceFile } from "../pins/files";
import { type PinPlan, planPins } from "../pins/plan";
import { byFile, type Planner } from "../pins/planner";
import { survey, type Survey } from "../survey/survey";
import { complain, print, shown } from "../terminal";
import type { Candidate } from "./candidates";
import { fail, type Migration } from "./migration";

export function planAll(planner: Planner, pins: readonly Candidate[]): Map<SourceFile, PinPlan> {
  const plans = new Map<SourceFile, PinPlan>();
  for (const [file, needs] of byFile(planner.atOrigins(pins.flatMap((pin) => pin.needs)))) {
    try {
      if (!planner.canPin(file.filename))
        throw new Error("needs a pin, but lies outside this project. Exclude it.");
      plans.set(file, planner.plan(file, needs));
    } catch (error) {
      throw new Stop(problemIn(file.filename, error));
    }
  }
  return plans;
}

/** The command may not build a generated file again. So that gets the comments that a build would give it. */
export function generatedWithPins(planner: Planner, pins: readonly Candidate[]): Change[] {
  return [...byFile(pins.flatMap((pin) => pin.needs))].flatMap(([file, needs]) => {
    const hasSource = planner.atOrigins(needs).some((need) => need.file !== file);
    const isAsRead = hasSource && holds(file.filename, file.source.bytes);
    return (isAsRead && planPins(file, needs, true).change) || [];
  });
}

function surveyProject(
  { config, flags, planner }: Migration,
  unwritten: readonly Change[],
): Survey {
  // Read again, with the pins that have been stored.
  const final = planner.store.changes().length > 0 ? configFrom(flags) : config;
  return survey(resolveInputs([config.root]), final, { unwritten, onlyOptOuts: true });
}

export async function preview(migration: Migration, changes: readonly Change[]): Promise<Survey> {
  const surveyed = surveyProject(migration, changes);
  await migration.runner.checkInterrupted();
  for (const change of changes) print(diffOf(change));
  return surveyed;
}

/**
 * The last run is no trial: a linter or a build in the command must see the comments. Without a
 * change there is nothing to confirm, since the search has seen the code pass as it is.
 */
export async function writeAndConfirm(
  migration: Migration,
  changes: readonly Change[],
  generated: readonly Change[],
): Promise<Survey> {
  const { config, runner, baseline } = migration;
  const all = new Map([...changes, ...generated].map((change) => [change.filename, change]));
  await runner.checkInterrupted();
  return writeAll([...all.values()], async () => {
    const timeOf = ({ filename }: Change): unknown =>
      statSync(filename, { throwIfNoEntry: false })?.mtimeMs;
    const times = generated.map(timeOf);
    const label = "guarded, to confirm the pins as written";
    if (all.size > 0 && !(await runner.run("enforce", label, { pins: [] })).passed) {
      const causes = [
        "it may be flaky",
        ...(changes.length ? ["a linter may refuse the comments"] : []),
        ...(generated.length ? ["the build may drop them"] : []),
      ].join(", or ");
      fail(runner, `the command fails with the pins written: ${causes}. --dry-run shows them.`);
    }
    const surveyed = surveyProject(migration, []);
    await runner.checkInterrupted();
    await writeBaseline(baseline, baselineOf(surveyed, config, baseline.path));

    for (const { filename } of generated.filter((each, i) => timeOf(each) === times[i])) {
      complain(
        `${shown(filename)} is generated, and the command does not build it. It got its source's pins too.`,
      );
    }
    for (const change of changes.filter((each) => all.get(each.filename) === each)) {
      if (holds(change.filename, change.after.bytes)) continue;
      complain(
        `${shown(change.filename)} was edited during the last run. That text is kept, so check that it still has its pins.`,
      );
    }
    return surveyed;
  });
}
