/** `ownkey fix -- <command>`: runs, mends and runs again, since a crash at one site hides the next. */
import { type Entry, type Finding, LINE_BREAK, type Site } from "../../../core/src";
import { problemIn, Stop } from "../failure";
import { groupBy } from "../group";
import type { Runner } from "../trial/runner";
import { whyUnwatched } from "../trial/coverage";
import { isReliance } from "../setting";
import type { Files } from "./files";
import { type Plan, planMends, type Subject, type Wish } from "./mend";
import { type Outcome, record, wishesIn } from "./outcome";

const BREAKS = "the command fails once it is mended, so the built-in key seems to be meant. Pin it";

/** Each round mends something, and real code needs a handful. */
const MOST_RUNS = 200;

type Watched = [passed: boolean, entries: Entry[]];

interface Progress {
  runner: Runner;
  files: Files;
  /** The sites whose mend made the command fail, by their code. */
  harmful: Set<string>;
  /** The files in which an own-key test is known to be enough. */
  plain: ReadonlySet<string>;
}

/**
 * A built-in key at one site can also keep an inherited key from another. So the first pass keeps
 * all that the program's prototypes supply. Where that turns out to be nothing, a second pass
 * starts again with the plainer own-key tests.
 */
export async function mendInRounds(runner: Runner, files: Files): Promise<Outcome> {
  const run = await runner.run("report", "report mode");
  const cause = whyUnwatched(run.coverage);
  if (cause) throw new Stop(cause);
  const first: Watched = [run.passed, run.findings];
  const progress: Progress = { runner, files, harmful: new Set(), plain: new Set() };
  const [outcome, last] = await pass(progress, first);

  const plain = [...files.changed].filter(([file, { before, after }]) =>
    couldBePlainer(
      before.text,
      after.text,
      last.filter((entry) => entry.file === file),
    ),
  );
  if (plain.length === 0) return outcome;
  files.changed.clear();
  return (await pass({ ...progress, plain: new Set(plain.map(([file]) => file)) }, first))[0];
}

/** Whether the mends keep inherited keys, though no line that they changed has read one. */
export function couldBePlainer(
  before: string,
  after: string,
  findings: readonly Finding[],
): boolean {
  const [old, lines] = [new Set(before.split(LINE_BREAK)), after.split(LINE_BREAK)];
  const keeps = lines.some((line) => !old.has(line) && /\b(is|getUnless)BuiltIn\d*\(/.test(line));
  return (
    keeps && !findings.some((finding) => isReliance(finding) && !old.has(lines[finding.line - 1]))
  );
}

/** Also gives the findings of its last run. */
async function pass(progress: Progress, [passed, entries]: Watched): Promise<[Outcome, Entry[]]> {
  const { runner, files, harmful } = progress;
  const mended: Outcome["mended"] = [];
  let isCareful = false;

  while (runner.runs < MOST_RUNS) {
    const round: Outcome = { mended: [], left: [], problems: [] };
    const plans = planRound(entries, progress, isCareful, round);
    if (plans.length === 0) return [{ ...round, mended }, entries];

    for (const [subject, { result }] of plans) if (result) files.edit(subject, result);
    const [passes, found] = await watch(runner, files);
    if (passes || !passed) {
      [passed, entries] = [passes, found];
      mended.push(...round.mended);
      continue;
    }
    // Working code must keep working. From now on each mend is tried by itself.
    for (const [subject] of plans) files.edit(subject, subject.source);
    const [[subject, plan]] = plans;
    if (round.mended.length === 1) harmful.add(codeOf(subject, plan.mended[0].site));
    isCareful = true;
  }
  throw new Stop(`there are still new findings after ${MOST_RUNS} runs.`);
}

async function watch(runner: Runner, files: Files): Promise<Watched> {
  const run = await runner.run("report", "report mode", { changes: files.changes() });
  const [file] = run.bypassed;
  if (file) throw new Stop(problemIn(file, "the command did not run the mended text."));
  return [run.passed, run.findings];
}

function planRound(
  entries: readonly Entry[],
  { files, harmful, plain }: Progress,
  isCareful: boolean,
  round: Outcome,
): [Subject, Plan][] {
  const plans: [Subject, Plan][] = [];
  for (const [filename, inFile] of groupBy(entries, ({ file }) => file)) {
    if (!inFile.some(({ supplier }) => supplier === "builtin")) continue;
    try {
      const subject = files.open(filename);
      if (!subject) continue;
      const at = groupBy(
        subject.sites,
        ({ line, column, construct }) => `${line}:${column} ${construct}`,
      );
      const all = wishesIn(
        inFile,
        ({ line, column, construct }) => at.get(`${line}:${column} ${construct}`)?.[0],
      );
      const isHarmful = ({ site }: Wish): boolean => harmful.has(codeOf(subject, site));
      record(round, filename, {
        mended: [],
        left: all.filter(isHarmful).map(({ site }) => ({ site, reason: BREAKS })),
      });

      const wishes = all.filter((wish) => !isHarmful(wish));
      for (const some of isCareful ? wishes.map((wish) => [wish]) : [wishes]) {
        const plan = planMends(subject, {
          wishes: some,
          inheritsNothing: plain.has(filename),
          isGradual: true,
        });
        record(round, filename, plan);
        if (plan.result) plans.push([subject, plan]);
        if (plan.result && isCareful) return plans;
      }
    } catch (error) {
      round.problems.push(problemIn(filename, error));
    }
  }
  return plans;
}

/** It stays the same when other lines are mended. */
function codeOf({ filename, source }: Subject, { line, column }: Site): string {
  const lines = source.text.split(LINE_BREAK);
  const equals = lines.slice(0, line).filter((each) => each === lines[line - 1]).length;
  return [filename, lines[line - 1], equals, column].join("\n");
}
