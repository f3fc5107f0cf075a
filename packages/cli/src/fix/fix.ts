/** `ownkey fix`: mends the source itself, in plain JavaScript. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Config, type Entry, Fingerprinter, printable } from "../../../core/src";
import { EXIT, problemIn, UsageError } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { compareText, groupBy } from "../group";
import { resolveInputs } from "../inputs";
import { withRunner } from "../trial/runner";
import { diffOf } from "../edit/diff";
import { readReport, REPORT_NAME, warnOfDamage } from "../report";
import { writeAll, writeChange } from "../edit/write";
import { findScripts } from "../survey/find";
import { isOtherLanguage } from "../survey/unseen";
import { complain, note, plural, print, shown, shownAt, withProgress } from "../terminal";
import { Files } from "./files";
import { planMends, type Subject, type Wish } from "./mend";
import { type Outcome, record, wishesIn } from "./outcome";
import { mendInRounds } from "./rounds";

export interface FixFlags extends CommonFlags {
  dryRun?: boolean;
  allLoops?: boolean;
}

/** `words` are a command if `isCommand`, and else paths or a report. */
export async function fix(words: string[], isCommand: boolean, flags: FixFlags): Promise<number> {
  const config = configFrom(flags);
  if (isCommand && (flags.allLoops || !words[0]))
    throw new UsageError("give a command after --, or --all-loops and paths.");
  if (flags.allLoops && words.length === 0)
    throw new UsageError("--all-loops needs a file or a folder.");
  if (!isCommand && !flags.allLoops && words.length > 1)
    throw new UsageError("give one report, or put -- before a command.");

  const files = new Files(config);
  if (isCommand) return byCommand(words, files, flags);
  const outcome = await (flags.allLoops
    ? allLoops(words, config, files, flags)
    : byReport(words[0] ?? REPORT_NAME, files, flags));
  return tell(outcome, files, flags);
}

async function byCommand(command: string[], files: Files, flags: FixFlags): Promise<number> {
  // Under "own" the report also shows which lookups read from the program's own prototypes.
  const outcome = await withRunner(command, { ...flags, lookups: "own" }, async (runner) => {
    const found = await mendInRounds(runner, files);
    await runner.checkInterrupted();
    if (!flags.dryRun) await writeAll(files.changes());
    return found;
  });
  return tell(outcome, files, flags);
}

function byReport(path: string, files: Files, flags: FixFlags): Promise<Outcome> {
  const report = readReport(resolve(path));
  warnOfDamage(resolve(path), report);
  const byFile = groupBy(report.entries, (entry) => files.project.fileOf(entry));
  const wanted = [...byFile.keys()].filter((file) =>
    byFile.get(file)?.some(({ supplier }) => supplier === "builtin"),
  );
  return mendEach(wanted.sort(compareText), files, flags, (subject) => {
    const entries = byFile.get(subject.filename) ?? [];
    const siteOf = locator(subject);
    const lost = entries.filter((entry) => entry.supplier === "builtin" && !siteOf(entry));
    const count = groupBy(lost, ({ line, column }) => `${line}:${column}`).size;
    if (count)
      note(
        `${shown(subject.filename)}: passed over ${plural(count, "site")} that changed after the report.`,
      );
    return wishesIn(entries, siteOf);
  });
}

/** The default report, if there is one, shows which loops mean to inherit. */
async function allLoops(
  paths: string[],
  config: Config,
  files: Files,
  flags: FixFlags,
): Promise<Outcome> {
  const problems: string[] = [];
  const scripts = findScripts(resolveInputs(paths), { ...config, packages: [] }, (file, error) =>
    problems.push(problemIn(file, error)),
  );
  const entries = existsSync(REPORT_NAME) ? readReport(resolve(REPORT_NAME)).entries : [];
  const byFile = groupBy(entries, (entry) => files.project.fileOf(entry));
  const outcome = await mendEach(
    scripts.filter((file) => !isOtherLanguage(file)),
    files,
    flags,
    (subject) => {
      const seen = groupBy(byFile.get(subject.filename) ?? [], locator(subject));
      return subject.sites
        .filter(({ construct }) => construct === "loop")
        .map((site) => ({ site, findings: seen.get(site) ?? [] }));
    },
  );
  return { ...outcome, problems: [...problems, ...outcome.problems] };
}

/** Finds a finding's site in the file as it is now. */
function locator({
  source,
  sites,
}: Subject): (entry: Entry) => Subject["sites"][number] | undefined {
  const essence = new Fingerprinter(source.text);
  const byOffset = groupBy(sites, (site) => essence.offsetOf(site));
  return ({ source: print, construct }) =>
    byOffset
      .get((print && essence.find(print, byOffset)) ?? -1)
      ?.find((site) => site.construct === construct);
}

async function mendEach(
  filenames: readonly string[],
  files: Files,
  { dryRun }: FixFlags,
  wishesFor: (subject: Subject) => Wish[],
): Promise<Outcome> {
  const outcome: Outcome = { mended: [], left: [], problems: [] };
  for (const filename of withProgress("Mending", filenames)) {
    try {
      const subject = files.open(filename);
      const wishes = subject ? wishesFor(subject) : [];
      if (!subject || wishes.length === 0) continue;
      const plan = planMends(subject, { wishes, inheritsNothing: false });
      if (plan.result && !dryRun)
        await writeChange({ filename, before: subject.source, after: plan.result });
      if (plan.result) files.edit(subject, plan.result);
      record(outcome, filename, plan);
    } catch (error) {
      outcome.problems.push(problemIn(filename, error));
    }
  }
  return outcome;
}

function tell({ mended, left, problems }: Outcome, files: Files, { dryRun }: FixFlags): number {
  const changed = [...files.changed].filter(([, { before, after }]) => before.text !== after.text);
  // In a dry run standard output is the diff alone.
  const say = dryRun ? note : print;
  for (const change of dryRun ? files.changes() : []) print(diffOf(change));
  for (const { file, text, ...position } of dryRun ? [] : mended)
    say(printable(`${shownAt(file, position)}: ${text}`));
  for (const { file, text, ...position } of left)
    complain(`${shownAt(file, position)}: not mended: ${text}.`);
  problems.forEach(complain);
  for (const [file] of changed.filter(([each]) => files.isDependency(each))) {
    complain(
      `${shown(file)} is in a dependency, so the next install undoes this. Send the diff to its maintainers.`,
    );
  }
  const done = `${dryRun ? "Would mend" : "Mended"} ${plural(mended.length, "site")} in ${plural(changed.length, "file")}.`;
  say(
    (mended.length ? done : "Nothing to mend.") +
      (left.length ? ` Left: ${plural(left.length, "site")}.` : ""),
  );
  return left.length + problems.length > 0 ? EXIT.failed : EXIT.ok;
}
