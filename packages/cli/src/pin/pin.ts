/** `ownkey pin`: adds an override comment wherever a report shows that the code relies on a prototype. */
import { accessSync, constants } from "node:fs";
import { resolve } from "node:path";
import {
  type Config,
  configFor,
  optionsFor,
  packageOf,
  readSource,
  type Source,
  splitMapComment,
} from "../../../core/src";
import { EXIT, problemIn } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { compareText, groupBy } from "../group";
import { readReport, warnOfDamage } from "../report";
import { spell, isReliance } from "../setting";
import { complain, note, plural, print, shown, shownAt, withProgress } from "../terminal";
import { writeWhole } from "../write";
import { diffOf } from "./diff";
import { type PinPlan, planPins } from "./plan";
import { Project } from "./project";

export interface PinFlags extends CommonFlags {
  dryRun?: boolean;
}

export function pin(reportPath: string, flags: PinFlags): number {
  const config = configFrom(flags);
  const report = readReport(resolve(reportPath));
  warnOfDamage(resolve(reportPath), report);
  const project = new Project(config);
  const reliances = [
    ...groupBy(report.entries.filter(isReliance), (entry) => project.fileOf(entry)),
  ];
  const files = reliances
    .filter(([file]) => isSelected(config, file))
    .sort(([a], [b]) => compareText(a, b));
  // In a dry run standard output is the diff alone.
  const say = flags.dryRun ? note : print;

  const totals = { comments: 0, files: 0, already: 0, refused: 0 };
  for (const [file, entries] of withProgress("Pinning", files)) {
    try {
      if (!project.holds(file)) throw new Error("not pinned: it lies outside this project.");
      const source = readSource(file);
      const { parserPlugins } = configFor(config, file);
      const plan = planPins({ filename: file, parserPlugins }, source, entries);
      if (plan.result && flags.dryRun) print(diffOf(file, source, plan.result));
      else if (plan.result) apply(file, plan.result, plan);
      for (const { entry, reason } of plan.refusals) {
        complain(`${shownAt(file, entry)}: not pinned: ${reason}`);
      }
      if (plan.result) warnIfShortLived(file, source, config);
      totals.comments += plan.comments;
      totals.files += Number(plan.comments > 0);
      totals.already += plan.alreadyPinned;
      totals.refused += plan.refusals.length;
    } catch (error) {
      complain(problemIn(file, error));
      totals.refused += groupBy(entries, ({ line, column }) => `${line}:${column}`).size;
    }
  }

  const added = `${plural(totals.comments, "comment")} to ${plural(totals.files, "file")}`;
  const excluded = reliances.length - files.length;
  say(
    (totals.comments ? `${flags.dryRun ? "Would add" : "Added"} ${added}.` : "Nothing to add.") +
      (reliances.length ? "" : " The report shows no reliance on a prototype.") +
      (totals.already ? ` Already pinned: ${plural(totals.already, "site")}.` : "") +
      (excluded ? ` Excluded: ${plural(excluded, "file")}.` : "") +
      (totals.refused
        ? ` Refused: ${plural(totals.refused, "site")}. Make a new report with ownkey run --fresh.`
        : ""),
  );
  return totals.refused ? EXIT.failed : EXIT.ok;
}

function apply(file: string, result: Source, { pinned, bystanders }: PinPlan): void {
  // Replacing a file takes only the right to write its folder, which would get around a lock.
  accessSync(file, constants.W_OK);
  writeWhole(file, result.bytes);
  for (const { site, setting } of pinned) print(`${shownAt(file, site)}: ${spell(setting)}`);
  for (const site of bystanders) {
    print(`${shownAt(file, site)}: had no finding, but lies inside pinned code`);
  }
}

/** A dependency in the report was opted in for the run, be it only by a flag. */
function isSelected(config: Config, file: string): boolean {
  const packages = [packageOf(file, config.root) ?? []].flat();
  return optionsFor({ ...config, packages }, file) !== undefined;
}

function warnIfShortLived(file: string, { text }: Source, { root }: Config): void {
  if (packageOf(file, root) !== undefined) {
    complain(
      `${shown(file)} is in a dependency, so the next install undoes the comments. ` +
        'Keep them as a patch, or use "overrides" in ownkey.config.json.',
    );
  } else if (splitMapComment(text).url !== undefined) {
    complain(
      `${shown(file)} has a source map, which the comments put out of step. If it is generated, pin its source.`,
    );
  }
}
