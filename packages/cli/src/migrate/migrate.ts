/** `ownkey migrate`: finds the pins that a project's tests need, writes them, and proves the result. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { causeOf, type Config } from "../../../core/src";
import { baselinePath, formatBaseline, readBaseline } from "../check/baseline";
import { baselineOf } from "../check/check";
import { EXIT, problemIn, UsageError } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { groupBy } from "../group";
import { resolveInputs } from "../inputs";
import { diffOf } from "../pin/diff";
import { type SourceFile, SourceFiles } from "../pin/files";
import { Origins } from "../pin/origins";
import { warnIfShortLived } from "../pin/pin";
import { type PinPlan, planPins } from "../pin/plan";
import { Project } from "../pin/project";
import { PinStore } from "../pin/store";
import { readReport } from "../report";
import { Session } from "../run/session";
import { blindness } from "../run/watched";
import { survey } from "../scan/survey";
import { isReliance } from "../setting";
import { complain, note, plural, print, shown, shownAt } from "../terminal";
import { type Candidate, candidatesFor, isFreedBy, keepsGuard, trialsOf } from "./candidates";
import { Changes } from "./changes";
import { type ResultFlags, Runner, Stop } from "./runner";
import { Flaky, Search } from "./search";
import { stalePins, writtenPins } from "./stale";
import { summarize } from "./summary";

export interface MigrateFlags extends CommonFlags, ResultFlags {
  dryRun?: boolean;
  onlyNeeded?: boolean;
  baseline?: string;
}

interface Migration {
  config: Config;
  flags: MigrateFlags;
  runner: Runner;
  changes: Changes;
  project: Project;
  origins: Origins;
  store: PinStore;
}

const FLAKY =
  "the command is flaky: it both passed and failed on the same code. Pins found with it could be " +
  "wrong. Fix or leave out the tests that vary.";

export async function migrate(command: string[], flags: MigrateFlags): Promise<number> {
  const config = configFrom(flags);
  if (command[0] === "") throw new UsageError("the command is empty.");
  // A file that is no baseline must be refused now, and not after all the runs.
  if (existsSync(baselinePath(config, flags))) readBaseline(baselinePath(config, flags));

  const [project, files, changes] = [new Project(config), new SourceFiles(config), new Changes()];
  const runner = new Runner(command, flags, new Session(flags));
  try {
    await steps(
      {
        config,
        flags,
        runner,
        changes,
        project,
        origins: new Origins(files, project),
        store: new PinStore(config),
      },
      files,
    );
    return EXIT.ok;
  } catch (error) {
    const state = changes.undo() ? " Nothing was changed." : "";
    complain((error instanceof Flaky ? FLAKY : causeOf(error)) + state);
    return error instanceof Stop ? error.exitCode : EXIT.failed;
  } finally {
    runner.close();
  }
}

async function steps(migration: Migration, files: SourceFiles): Promise<void> {
  const { config, flags, runner, changes, origins, store } = migration;
  await runUnguarded(migration);
  const coverage = runner.session.coverage();
  coverage.warnings.forEach(complain);
  const { candidates, unplaced } = candidatesFor(readReport(runner.report).entries, files);

  const guarded = (pins: Candidate[]): Promise<boolean> =>
    runner.enforcing(
      `guarded, with ${pins.length} of ${plural(candidates.length, "possible pin")}`,
      trialsOf(pins),
    );
  const search = new Search(
    candidates,
    { guarded, untouched: () => runner.untouched() },
    (pin) => !keepsGuard(pin),
  );
  const needed = await search.needed();
  if (!needed) {
    const places = unplaced.slice(0, 5).map((entry) => shownAt(entry.file, entry));
    const advice = places.length
      ? `No comment can reach the findings at ${places.join(", ")}. Exclude that code.`
      : "See docs/limits.md for what else changes, such as a function that is turned into text.";
    fail(runner, `the command fails when guarded, even with a pin at every finding. ${advice}`);
  }
  // Tests are not the whole program, so what it inherits from its own prototypes is kept working.
  const isWorthKeeping = (pin: Candidate): boolean =>
    keepsGuard(pin) && pin.needs.some(({ findings }) => findings.some(isReliance));
  const isCovered = ({ file, start, needs }: Candidate): boolean =>
    needed.some(
      (pin) => pin.file === file && pin.start === start && needs[0].setting.option in pin.settings,
    );
  const precautions = flags.onlyNeeded
    ? []
    : candidates.filter((pin) => isWorthKeeping(pin) && !isCovered(pin));
  const chosen = [...needed, ...precautions];

  const stale = await stalePins(writtenPins(coverage, files, origins, config), chosen, runner);
  // A trial holds for a whole statement, and a dependency's pin for one site.
  const inside = candidates.filter(
    (pin) => store.takes(pin.file) && !chosen.includes(pin) && isFreedBy(needed, pin),
  );
  const plans = planAll(migration, [...chosen, ...inside]);
  if (!flags.dryRun) await writeAndConfirm(migration, chosen, plans);
  else if (
    !search.hasPassed(chosen) &&
    !(await runner.enforcing("guarded, with the pins to write", trialsOf(chosen)))
  )
    throw new Flaky();

  const unwritten = new Map(
    [...plans].map(([{ filename }, { result }]) => [filename, flags.dryRun ? result : undefined]),
  );
  // Read again, with the pins that have been stored.
  const final = store.changes().length > 0 ? configFrom(flags) : config;
  const surveyed = survey(resolveInputs([config.root]), final, { unwritten, onlyOptOuts: true });
  const baseline = baselinePath(config, flags);
  if (!flags.dryRun)
    changes.write(baseline, formatBaseline(baselineOf(surveyed, config, baseline)));
  await runner.checkInterrupted();

  for (const [file, { result }] of plans) {
    if (result && flags.dryRun) print(diffOf(file.filename, file.source, result));
    if (result) warnIfShortLived(file, origins);
  }
  for (const { filename, before, after } of flags.dryRun ? store.changes() : []) {
    print(diffOf(filename, before, after));
  }
  const outcome = { candidates, needed, precautions, stale, plans, coverage, surveyed, baseline };
  // In a dry run standard output is the diff alone.
  (flags.dryRun ? note : print)(summarize({ ...migration, ...outcome, runs: runner.runs }));
}

/** The command must pass as it is, and in report mode, which must see some of its code. */
async function runUnguarded({ runner, flags }: Migration): Promise<void> {
  if (!(await runner.untouched())) {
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
  const passed = await runner.reporting("report mode");
  const blind = blindness(runner.session.coverage());
  if (blind) throw new Stop(blind);
  if (passed) return;
  if (await runner.reporting("report mode, again")) throw new Flaky();
  const { lastOutput } = runner;
  if (!(await runner.untouched())) throw new Flaky();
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

/** The comments for each file. A pin in a generated file goes into its source. */
function planAll(
  { origins, project, store }: Migration,
  chosen: readonly Candidate[],
): Map<SourceFile, PinPlan> {
  const needs = chosen.flatMap(({ file, needs }) =>
    needs.map((need) => ({ ...need, ...origins.of({ file, site: need.site }) })),
  );
  const plans = new Map<SourceFile, PinPlan>();
  for (const [file, inFile] of groupBy(needs, (need) => need.file)) {
    try {
      if (!store.takes(file) && !project.holds(file.filename))
        throw new Error("needs a pin, but lies outside this project. Exclude it.");
      plans.set(file, store.takes(file) ? store.plan(file, inFile) : planPins(file, inFile));
    } catch (error) {
      throw new Stop(problemIn(file.filename, error));
    }
  }
  return plans;
}

async function writeAndConfirm(
  { runner, changes, origins, store }: Migration,
  chosen: readonly Candidate[],
  plans: Map<SourceFile, PinPlan>,
): Promise<void> {
  await runner.checkInterrupted();
  for (const [{ filename, source }, { result }] of plans) {
    if (!readFileSync(filename).equals(source.bytes))
      throw new Stop(`${shown(filename)} was edited during the runs.`);
    if (result) changes.write(filename, result.bytes);
  }

  for (const { filename, after } of store.changes()) changes.write(filename, after.bytes);

  // The command may not build a generated file again. So that gets the comments that a build would give it.
  const written = [...groupBy(chosen, ({ file }) => file)].flatMap(([file, pins]) => {
    const { filename } = file;
    const needs = pins.flatMap((pin) => pin.needs);
    const hasSource = needs.some(({ site }) => origins.of({ file, site }).file !== file);
    if (!hasSource || !existsSync(filename)) return [];
    const { result } = planPins(file, needs, true);
    if (result) changes.write(filename, result.bytes);
    return { filename, at: statSync(filename).mtimeMs };
  });

  if (!(await runner.enforcing("guarded, to confirm the pins as written", new Map()))) {
    const causes = [
      "it may be flaky",
      ...(plans.size ? ["a linter may refuse the comments"] : []),
      ...(written.length ? ["the build may drop them"] : []),
    ];
    fail(
      runner,
      `the command fails with the pins written: ${causes.join(", or ")}. --dry-run shows them.`,
    );
  }
  for (const { filename, at } of written) {
    if (statSync(filename, { throwIfNoEntry: false })?.mtimeMs !== at) continue;
    complain(
      `${shown(filename)} is generated, and the command does not build it. It got its source's pins too.`,
    );
  }
}
