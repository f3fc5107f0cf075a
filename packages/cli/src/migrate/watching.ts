/** The first two runs: the command must pass as it is, and ownkey must see it run the project's code. */
import { Stop } from "../failure";
import { complain } from "../terminal";
import { whyUnwatched } from "../trial/coverage";
import { rolesIn } from "../trial/roles";
import type { Run } from "../trial/runner";
import { launcherAdvice } from "../trial/tools";
import { whyNothingRan } from "./evidence";
import { type Project, takeInventory } from "./inventory";
import { fail, type Migration } from "./migration";
import { type Sources, traceToSources } from "./outputs";
import { Flaky } from "./search";

export async function watch(
  migration: Migration,
): Promise<{ run: Run; project: Project; sources: Sources }> {
  const { command, config, flags, runner } = migration;
  await requirePass(migration);
  const run = await runner.run("report", "report mode");
  const { coverage, gaps } = run;
  /** A gap is the better explanation, where there is one. */
  function stopUnseen(cause: string): never {
    gaps.forEach(complain);
    const guess = `${cause} ${launcherAdvice(coverage)}`;
    throw new Stop(gaps.length > 0 ? "no site of what is being migrated was seen to run." : guess);
  }
  coverage.warnings.forEach(complain);

  const unwatched = whyUnwatched(coverage);
  if (unwatched && coverage.missed.length > 0) throw new Stop(unwatched);
  if (unwatched) stopUnseen(unwatched);
  if (!run.passed) await explainFailure(migration);

  const project = takeInventory(config, rolesIn(config.root, command, coverage.files));
  // A later run may build again, and then the source maps no longer fit what this one saw.
  const sources = traceToSources(coverage, project);
  const idle = whyNothingRan(sources, project, flags.packages);
  if (idle) stopUnseen(idle);
  if (gaps.length > 0 && !flags.allowUnwatched) {
    gaps.forEach(complain);
    throw new Stop(
      "part of the command was not watched, so there is no verdict. --allow-unwatched migrates the rest.",
    );
  }
  return { run, project, sources };
}

async function requirePass({ runner, flags }: Migration): Promise<void> {
  if (await runner.passesUntouched()) return;
  if (flags.junit) fail(runner, `the command wrote no passing test to ${flags.junit}.`);
  if (flags.tap) fail(runner, "the command printed no passing test in TAP.");
  fail(
    runner,
    "the command fails without ownkey. Fix it, or compare its results test by test with --tap or --junit <file>.",
  );
}

async function explainFailure({ runner }: Migration): Promise<never> {
  if ((await runner.run("report", "report mode, again")).passed) {
    const cause =
      "The first watched run compiles every file, so a test may have hit its time limit";
    fail(runner, `${new Flaky().message} ${cause}: then try again.`);
  }
  if (!(await runner.passesUntouched())) throw new Flaky();
  return fail(
    runner,
    "the command fails in report mode, where only the text and the speed of the code differ. " +
      "Look for a time limit, or a function that is turned into text, and exclude that file.",
  );
}
