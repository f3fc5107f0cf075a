/** `ownkey migrate`: finds the pins that a project's tests need, writes them, and proves the result. */
import { statSync } from "node:fs";
import type { Config } from "../../../core/src";
import { type BaselineFile, baselinePath, openBaseline, writeBaseline } from "../baseline/format";
import { baselineOf } from "../baseline/present";
import { diffOf } from "../edit/diff";
import type { Change } from "../edit/edits";
import { holds, writeAll } from "../edit/write";
import { EXIT, problemIn, Stop, UsageError } from "../failure";
import { configFrom } from "../flags";
import { resolveInputs } from "../inputs";
import type { SourceFile } from "../pins/files";
import { type PinPlan, planPins } from "../pins/plan";
import { byFile, Planner } from "../pins/planner";
import { survey, type Survey } from "../survey/survey";
import { complain, note, plural, print, shown, shownAt } from "../terminal";
import { whyUnwatched } from "../trial/coverage";
import { type Run, type Runner, type RunnerFlags, withRunner } from "../trial/runner";
import {
  type Candidate,
  candidatesFor,
  isFreedBy,
  keepsGuard,
  precautionsAmong,
} from "./candidates";
import { Flaky, Search } from "./search";
import { stalePins, writtenPins } from "./stale";
import { summarize } from "./summary";

export interface MigrateFlags extends RunnerFlags {
  onlyNeeded?: boolean;
  baseline?: string;
}

interface Migration {
  config: Config;
  flags: MigrateFlags;
  runner: Runner;
  baseline: BaselineFile;
  planner: Planner;
}

export async function migrate(command: string[], flags: MigrateFlags): Promise<number> {
  const config = configFrom(flags);
  if (command[0] === "") throw new UsageError("the command is empty.");
  // A file that is no baseline must be refused now, and not after all the runs.
  const baseline = openBaseline(baselinePath(config, flags));
  const planner = new Planner(config);
  await withRunner(command, flags, (runner) => steps({ config, flags, runner, baseline, planner }));
  return EXIT.ok;
}

async function steps(migration: Migration): Promise<void> {
  const { config, flags, runner, planner } = migration;
  const { files, origins, store } = planner;
  const { coverage, findings } = await runUnguarded(migration);
  coverage.warnings.forEach(complain);
  const { candidates, unplaced } = candidatesFor(findings, files);

  const passes = async (label: string, pins: Candidate[]): Promise<boolean> =>
    (await runner.run("enforce", `guarded, with ${label}`, { pins })).passed;
  const guarded = (pins: Candidate[]): Promise<boolean> =>
    passes(`${pins.length} of ${plural(candidates.length, "possible pin")}`, pins);
  const tests = { guarded, untouched: () => runner.passesUntouched() };
  const search = new Search(candidates, tests, (pin) => !keepsGuard(pin));
  const needed = await search.needed();
  if (!needed) {
    const places = unplaced.slice(0, 5).map((entry) => shownAt(entry.file, entry));
    const advice = places.length
      ? `No comment can reach the findings at ${places.join(", ")}. Exclude that code.`
      : "See docs/limits.md for what else changes, such as a function that is turned into text.";
    fail(runner, `the command fails when guarded, even with a pin at every finding. ${advice}`);
  }
  const precautions = flags.onlyNeeded ? [] : precautionsAmong(candidates, needed);
  const chosen = [...needed, ...precautions];
  const stale = await stalePins(writtenPins(coverage, planner, config), chosen, runner);

  // A trial holds for a whole statement, and a dependency's pin for one site.
  const inside = candidates.filter(
    (pin) => store.takes(pin.file.filename) && !chosen.includes(pin) && isFreedBy(needed, pin),
  );
  const plans = planAll(planner, [...chosen, ...inside]);
  const changes = [
    ...[...plans.values()].flatMap(({ change }) => change ?? []),
    ...store.changes(),
  ];
  if (flags.dryRun && !search.hasPassed(chosen) && !(await passes("the pins to write", chosen))) {
    throw new Flaky();
  }
  const surveyed = await (flags.dryRun
    ? preview(migration, changes)
    : writeAndConfirm(migration, changes, generatedWithPins(planner, chosen)));

  for (const [file, { change }] of plans) if (change) origins.warnIfGenerated(file);
  const result = { candidates, needed, precautions, stale, plans, coverage, surveyed };
  // In a dry run standard output is the diff alone.
  (flags.dryRun ? note : print)(
    summarize({ ...migration, ...result, baseline: migration.baseline.path, runs: runner.runs }),
  );
}

/** The command must pass as it is, and in report mode, which must see some of its code. */
async function runUnguarded({ runner, flags }: Migration): Promise<Run> {
  if (!(await runner.passesUntouched())) {
    const noResults = flags.junit
      ? `wrote no passing test to ${flags.junit}`
      : "printed no passing test in TAP";
    const advice = "Fix it, or compare its results test by test with --tap or --junit <file>.";
    fail(
      runner,
      flags.tap || flags.junit
        ? `the command ${noResults}.`
        : `the command fails without ownkey. ${advice}`,
    );
  }
  const run = await runner.run("report", "report mode");
  const cause = whyUnwatched(run.coverage);
  if (cause) throw new Stop(cause);
  if (run.passed) return run;
  if ((await runner.run("report", "report mode, again")).passed) throw new Flaky();
  const { lastOutput } = runner;
  if (!(await runner.passesUntouched())) throw new Flaky();
  note(lastOutput);
  throw new Stop(
    "the command fails in report mode, where only the text and the speed of the code differ. " +
      "Look for a time limit, or a function that is turned into text, and exclude that file.",
  );
}

function fail(runner: Runner, message: string): never {
  if (runner.lastOutput) note(runner.lastOutput);
  throw new Stop(message);
}

function planAll(planner: Planner, pins: readonly Candidate[]): Map<SourceFile, PinPlan> {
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
function generatedWithPins(planner: Planner, pins: readonly Candidate[]): Change[] {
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

async function preview(migration: Migration, changes: readonly Change[]): Promise<Survey> {
  const surveyed = surveyProject(migration, changes);
  await migration.runner.checkInterrupted();
  for (const change of changes) print(diffOf(change));
  return surveyed;
}

/** The last run is no trial: a linter or a build in the command must see the comments. */
async function writeAndConfirm(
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
    if (!(await runner.run("enforce", label, { pins: [] })).passed) {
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
