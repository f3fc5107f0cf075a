/** `ownkey pin`: adds a comment wherever a report shows that the code relies on a prototype. */
import { resolve } from "node:path";
import { type Config, optionsFor, PINS_NAME } from "../../../core/src";
import { EXIT, problemIn } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { compareText, groupBy } from "../group";
import { withNamedPackages } from "../inputs";
import { readReport, warnOfDamage } from "../report";
import { isReliance, spell } from "../setting";
import { complain, note, plural, print, shown, shownAt, withProgress } from "../terminal";
import { writeChange } from "../edit/write";
import { diffOf } from "../edit/diff";
import { type SourceFile, SourceFiles } from "../project/files";
import type { Need } from "../pins/needs";
import type { Change } from "../edit/edits";
import { needsIn } from "./needs";
import { Origins } from "../project/origins";
import { type PinPlan, planPins } from "../pins/plan";
import { Project } from "../project/project";
import { PinStore } from "../pins/store";

export interface PinFlags extends CommonFlags {
  dryRun?: boolean;
}

export async function pin(reportPath: string, flags: PinFlags): Promise<number> {
  const config = configFrom(flags);
  const report = readReport(resolve(reportPath));
  warnOfDamage(resolve(reportPath), report);
  const project = new Project(config);
  const reliances = [
    ...groupBy(report.entries.filter(isReliance), (entry) => project.fileOf(entry)),
  ];
  const selected = reliances
    .filter(([file]) => isSelected(config, file))
    .sort(([a], [b]) => compareText(a, b));
  const totals = { comments: 0, stored: 0, files: 0, already: 0, refused: 0 };

  const files = new SourceFiles(config);
  const origins = new Origins(files, project);
  const store = new PinStore(config);
  const wanted: (Need & { file: SourceFile; foundIn: SourceFile })[] = [];
  for (const [filename, entries] of withProgress("Reading", selected)) {
    try {
      if (!store.takes({ filename }) && !project.holds(filename))
        throw new Error("not pinned: it lies outside this project.");
      const file = files.open(filename);
      const { needs, refusals } = needsIn(file, entries);
      wanted.push(
        ...needs.map((need) => ({
          ...need,
          ...origins.of({ file, site: need.site }),
          foundIn: file,
        })),
      );
      for (const { entry, reason } of refusals)
        complain(`${shownAt(filename, entry)}: not pinned: ${reason}`);
      totals.refused += refusals.length;
    } catch (error) {
      complain(problemIn(filename, error));
      totals.refused += groupBy(entries, ({ line, column }) => `${line}:${column}`).size;
    }
  }

  const apply = async (change: Change): Promise<void> =>
    flags.dryRun ? print(diffOf(change)) : writeChange(change);
  const toRebuild = new Set<SourceFile>();
  for (const [file, needs] of groupBy(wanted, (need) => need.file)) {
    try {
      const plan = store.takes(file) ? store.plan(file, needs) : planPins(file, needs);
      totals.already += plan.alreadyPinned;
      totals.stored += plan.stored ?? 0;
      if (plan.change) await apply(plan.change);
      describe(file.filename, plan, flags);
      if (!plan.change) continue;
      origins.warnIfGenerated(file);
      needs
        .filter(({ foundIn }) => foundIn !== file)
        .forEach(({ foundIn }) => toRebuild.add(foundIn));
      totals.comments += plan.comments;
      totals.files++;
    } catch (error) {
      complain(problemIn(file.filename, error));
      totals.refused += groupBy(needs, ({ site }) => site).size;
    }
  }
  for (const change of store.changes()) await apply(change);
  for (const { filename } of toRebuild) {
    complain(
      `${shown(filename)} is generated, so its pins go into its source. Build it again, and keep comments.`,
    );
  }

  const added = [
    ...(totals.comments
      ? [`${plural(totals.comments, "comment")} to ${plural(totals.files, "file")}`]
      : []),
    ...(totals.stored ? [`${plural(totals.stored, "pin")} to ${PINS_NAME}`] : []),
  ].join(", and ");
  const excluded = reliances.length - selected.length;
  // In a dry run standard output is the diff alone.
  (flags.dryRun ? note : print)(
    (added ? `${flags.dryRun ? "Would add" : "Added"} ${added}.` : "Nothing to add.") +
      (reliances.length ? "" : " The report shows no reliance on a prototype.") +
      (totals.already ? ` Already pinned: ${plural(totals.already, "site")}.` : "") +
      (excluded ? ` Excluded: ${plural(excluded, "file")}.` : "") +
      (totals.refused
        ? ` Refused: ${plural(totals.refused, "site")}. Make a new report with ownkey run --fresh.`
        : ""),
  );
  return totals.refused ? EXIT.failed : EXIT.ok;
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

/** A dependency in the report was opted in for the run, be it only by a flag. */
function isSelected(config: Config, file: string): boolean {
  return optionsFor(withNamedPackages(config, [{ path: file }]), file) !== undefined;
}
