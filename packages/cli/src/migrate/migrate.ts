/** `ownkey migrate`: finds the pins that a project's tests need, writes them, and proves the result. */
import { selectionOfFile } from "../../../core/src";
import { baselinePath, openBaseline } from "../baseline/format";
import { EXIT, UsageError } from "../failure";
import { configFrom } from "../flags";
import { Planner } from "../pins/planner";
import { complain, note, print, shown } from "../terminal";
import type { Coverage } from "../trial/coverage";
import { withRunner } from "../trial/runner";
import { isFreedBy } from "./candidates";
import { choosePins } from "./choosing";
import { list, type Listed, type Project } from "./inventory";
import { fail, type MigrateFlags, type Migration } from "./migration";
import { Flaky } from "./search";
import { nextSteps } from "./setup/next-steps";
import { stalePins, writtenPins } from "./stale";
import { summarize } from "./summary";
import { unreachedIn } from "./unreached";
import { watch } from "./watching";
import { generatedWithPins, planAll, preview, writeAndConfirm } from "./writing";

export async function migrate(command: string[], flags: MigrateFlags): Promise<number> {
  const config = configFrom(flags);
  if (command[0] === "") throw new UsageError("the command is empty.");
  // A file that is no baseline must be refused now, and not after all the runs.
  const baseline = openBaseline(baselinePath(config, flags));
  const planner = new Planner(config);
  await withRunner(command, flags, (runner) =>
    steps({ command, config, flags, runner, baseline, planner }).catch((error) => {
      if (error instanceof Flaky) fail(runner, error.message);
      throw error;
    }),
  );
  return EXIT.ok;
}

async function steps(migration: Migration): Promise<void> {
  const { command, config, flags, runner, planner } = migration;
  const { origins, store } = planner;
  const { run, project, sources } = await watch(migration);
  const { coverage, gaps } = run;
  const listed = [...project.own, ...namedDependencies(coverage, project)];

  const choice = await choosePins(migration, run, listed);
  const { candidates, needed, chosen } = choice;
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
  const surveyed = await (flags.dryRun
    ? preview(migration, changes)
    : writeAndConfirm(migration, changes, generatedWithPins(planner, chosen)));

  for (const [file] of [...plans].filter(([, { change }]) => change)) {
    origins.warnIfGenerated(file);
    const source = sources.unmapped.get(file.filename);
    if (!source) continue;
    complain(
      `${shown(file.filename)} seems to be built from ${shown(source)}, so the next build undoes its pins. ` +
        "Turn on source maps, build, and migrate again.",
    );
  }
  const unreached = unreachedIn(sources, project);
  const result = {
    ...migration,
    ...choice,
    stale,
    plans,
    coverage,
    gaps,
    surveyed,
    listed,
    unreached,
  };
  const program = project.own.filter(({ role }) => role === "program").map(({ file }) => file);
  // In a dry run standard output is the diff alone.
  (flags.dryRun ? note : print)([...summarize(result), ...nextSteps(command, program)].join("\n"));
}

/** The files that ran. In a package that only a pattern selects, loops keep their inherited keys. */
function namedDependencies({ files }: Coverage, { config }: Project): Listed[] {
  return [...files.keys()]
    .filter((file) => selectionOfFile(config, file) === "byName")
    .flatMap((file) => list(file, "dependency", config) ?? []);
}
