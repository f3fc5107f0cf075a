/** `ownkey pin`: adds a comment wherever a report shows that the code relies on a prototype. */
import { resolve } from "node:path";
import { type Entry, Fingerprinter, optionsFor, PINS_NAME } from "../../../core/src";
import { diffOf } from "../edit/diff";
import type { Change } from "../edit/edits";
import { writeChange } from "../edit/write";
import { EXIT, problemIn } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { compareText, groupBy, sumOf } from "../group";
import { withNamedPackages } from "../inputs";
import type { SourceFile } from "../pins/files";
import { type Need, needsAt } from "../pins/needs";
import type { PinPlan } from "../pins/plan";
import { byFile, Planner } from "../pins/planner";
import { siteFinder } from "../project/locate";
import { readReport, warnOfDamage } from "../report";
import { isReliance, spell } from "../setting";
import { complain, note, plural, print, shown, shownAt, withProgress } from "../terminal";

export interface PinFlags extends CommonFlags {
  dryRun?: boolean;
}

const CHANGED = "the source has changed since the report.";
const UNKNOWN = "the report has no hash of the source, which was saved or removed during the run.";
const NO_SITE = "there is no such site here. Another compiler may have rewritten the file first.";

export async function pin(reportPath: string, flags: PinFlags): Promise<number> {
  const config = configFrom(flags);
  const report = readReport(resolve(reportPath));
  warnOfDamage(resolve(reportPath), report);
  const planner = new Planner(config);
  const reliances = [
    ...groupBy(report.entries.filter(isReliance), (entry) => planner.project.fileOf(entry)),
  ];
  // A dependency in the report was opted in for the run, be it only by a flag.
  const selected = reliances
    .filter(([path]) => optionsFor(withNamedPackages(config, [{ path }]), path))
    .sort(([a], [b]) => compareText(a, b));

  let refused = 0;
  const wanted: Need[] = [];
  const generated = new Set<string>();
  for (const [filename, entries] of withProgress("Reading", selected)) {
    try {
      if (!planner.canPin(filename)) throw new Error("not pinned: it lies outside this project.");
      const found = needsIn(planner.files.open(filename), entries, (entry, reason) => {
        complain(`${shownAt(filename, entry)}: not pinned: ${reason}`);
        refused++;
      });
      wanted.push(...planner.atOrigins(found));
      for (const need of found)
        if (planner.origins.of(need).file !== need.file) generated.add(filename);
    } catch (error) {
      complain(problemIn(filename, error));
      refused += groupBy(entries, ({ line, column }) => `${line}:${column}`).size;
    }
  }

  const apply = async (change: Change): Promise<void> =>
    flags.dryRun ? print(diffOf(change)) : writeChange(change);
  const plans: PinPlan[] = [];
  for (const [file, needs] of byFile(wanted)) {
    try {
      const plan = planner.plan(file, needs);
      if (plan.change) await apply(plan.change);
      describe(file.filename, plan, flags);
      if (plan.change) planner.origins.warnIfGenerated(file);
      plans.push(plan);
    } catch (error) {
      complain(problemIn(file.filename, error));
      refused += groupBy(needs, ({ site }) => site).size;
    }
  }
  for (const change of planner.store.changes()) await apply(change);
  for (const filename of plans.some(({ change }) => change) ? generated : []) {
    complain(
      `${shown(filename)} is generated, so its pins go into its source. Build it again, and keep comments.`,
    );
  }

  const [comments, stored] = [sumOf(plans, "comments"), sumOf(plans, "stored")];
  const files = plans.filter(({ change }) => change).length;
  const added = [
    ...(comments ? [`${plural(comments, "comment")} to ${plural(files, "file")}`] : []),
    ...(stored ? [`${plural(stored, "pin")} to ${PINS_NAME}`] : []),
  ].join(", and ");
  const [already, excluded] = [sumOf(plans, "alreadyPinned"), reliances.length - selected.length];
  const advice = "Make a new report with ownkey run --fresh.";
  // In a dry run standard output is the diff alone.
  (flags.dryRun ? note : print)(
    (added ? `${flags.dryRun ? "Would add" : "Added"} ${added}.` : "Nothing to add.") +
      (reliances.length
        ? ""
        : " The report shows no reliance on a prototype, in the code that its runs watched.") +
      (already ? ` Already pinned: ${plural(already, "site")}.` : "") +
      (excluded ? ` Excluded: ${plural(excluded, "file")}.` : "") +
      (refused ? ` Refused: ${plural(refused, "site")}. ${advice}` : ""),
  );
  return refused ? EXIT.failed : EXIT.ok;
}

function needsIn(
  file: SourceFile,
  entries: readonly Entry[],
  refuse: (entry: Entry, reason: string) => void,
): Need[] {
  const { source, sites } = file;
  const [prints, siteOf] = [new Fingerprinter(source.text), siteFinder(source.text, sites)];
  // What a later run saw of the present file replaces what earlier runs saw of an older one.
  const isCurrent = (entry: Entry): boolean => !!entry.source && prints.isSameFile(entry.source);
  const hasCurrent = entries.some(isCurrent);
  const keyOf = (entry: Entry): string =>
    [entry.line, entry.column, entry.construct, entry.source?.hash].join();

  return [...groupBy(entries, keyOf).values()].flatMap((findings) => {
    const [entry] = findings;
    const site = siteOf(entry);
    if (site) return needsAt({ file, site }, findings);
    if (isCurrent(entry)) refuse(entry, NO_SITE);
    else if (!hasCurrent) refuse(entry, entry.source ? CHANGED : UNKNOWN);
    return [];
  });
}

function describe(file: string, { pinned, bystanders }: PinPlan, { dryRun }: PinFlags): void {
  for (const { site, setting } of pinned) {
    if (!dryRun) print(`${shownAt(file, site)}: ${spell(setting)}`);
    if (setting.value !== "off") continue;
    complain(
      `${shownAt(file, site)}: ${spell(setting)} switches the guard off, so "__proto__" gets through ` +
        "here too. ownkey migrate does that only where a test needs it.",
    );
  }
  for (const site of dryRun ? [] : bystanders) {
    print(`${shownAt(file, site)}: had no finding, but lies inside pinned code`);
  }
}
