/** What a migration has verified, and what it has not, for people. */
import { packageOf, PINS_NAME, type Config, type Position, printable } from "../../../core/src";
import { compareText, groupBy, sumOf } from "../group";
import type { SourceFile } from "../pins/files";
import { type Need, reasonFor } from "../pins/needs";
import type { PinPlan } from "../pins/plan";
import type { Planner } from "../pins/planner";
import { spell } from "../setting";
import type { Survey } from "../survey/survey";
import { tally } from "../survey/tally";
import { plural, shown, shownAt } from "../terminal";
import { countsOf, type Coverage } from "../trial/coverage";
import { type Candidate, isFreedBy, relies } from "./candidates";
import type { WrittenPin } from "./stale";

export interface MigrationResult {
  config: Config;
  flags: { dryRun?: boolean; packages?: readonly string[] };
  planner: Planner;
  runs: number;
  coverage: Coverage;
  candidates: readonly Candidate[];
  needed: readonly Candidate[];
  precautions: readonly Candidate[];
  stale: readonly WrittenPin[];
  plans: ReadonlyMap<SourceFile, PinPlan>;
  /** The whole project, with its pins. */
  surveyed: Survey;
  baseline: string;
}

const FILES_SHOWN = 20;
const LINES_SHOWN = 12;

/** From a position in a file as it ran, to that in the file as it is now. */
type Move = (file: string, position: Position) => Position;

export function summarize(result: MigrationResult): string {
  const { candidates, needed, precautions, stale, plans, planner, flags } = result;
  const written = new Map([...plans].map(([{ filename }, plan]) => [filename, plan]));
  const move: Move = (file, at) => (!flags.dryRun && written.get(file)?.moved(at)) || at;
  const placeOf = ({ filename }: SourceFile, at: Position): string =>
    shownAt(filename, move(filename, at));
  const asPins = (pins: readonly Candidate[]): string[] =>
    planner
      .atOrigins(pins.flatMap(({ needs }) => needs))
      .map(
        (it) => `${placeOf(it.file, it.site)}: ${spell(it.setting)} -- ${reasonFor(it.findings)}`,
      );

  const chosen = [...needed, ...precautions];
  const left = candidates.flatMap((pin) => (isFreedBy(chosen, pin) ? [] : pin.needs));
  const asFindings = (isWanted: (need: Need) => boolean): string[] =>
    planner
      .atOrigins(left.filter(isWanted))
      .map(({ file, site, findings }) => `${placeOf(file, site)}: ${reasonFor(findings)}`);
  const isOrder = ({ setting }: Need): boolean => setting.option === "order";
  const bystanders = [...written].flatMap(([file, plan]) =>
    plan.bystanders.map((site) => shownAt(file, site)),
  );
  const needless = stale.map(({ file, position, written: settings }) => {
    const pairs = Object.entries(settings).map((pair) => pair.join("="));
    return `${placeOf(file, position)}: ${pairs.join(" ")}`;
  });
  const hidden = asFindings((need) => !relies(need) && !isOrder(need));

  return [
    ...section("Pins that the tests need", asPins(needed)),
    ...section(
      "Pins that no test needs, at sites that inherit from the program's prototypes (--only-needed leaves them out)",
      asPins(precautions),
    ),
    ...section("Other sites that lie inside pinned code", bystanders),
    ...section(
      "Not pinned, as no test needs it, though these sites inherit from the program's prototypes",
      asFindings(relies),
    ),
    ...section("Sites where built-in keys are now hidden", hidden),
    ...section("Loops whose order changes", asFindings(isOrder)),
    ...section("Pins in the source that are no longer needed, and can be deleted", needless),
    ...unreached(result, move),
    "",
    ...verdict(result),
  ].join("\n");
}

function section(title: string, lines: readonly string[]): string[] {
  const sorted = [...new Set(lines)].sort(new Intl.Collator("en", { numeric: true }).compare);
  return sorted.length ? ["", `${title}:`, ...sorted.map((line) => `  ${printable(line)}`)] : [];
}

/** By file, since there can be thousands. */
function unreached({ coverage, surveyed }: MigrationResult, move: Move): string[] {
  const inLoaded = [...coverage.files].map(([file, sites]) => {
    const places = [...sites].flatMap(([key, ran]) => (ran ? [] : [key.split(":").map(Number)]));
    const lines = [...groupBy(places, ([line]) => line)].sort(([a], [b]) => a - b);
    const first = lines
      .slice(0, LINES_SHOWN)
      .map(([line, [[, column]]]) => move(file, { line, column }).line);
    const where = `${lines.length > 1 ? "lines" : "line"} ${first.join(", ")}${lines.length > LINES_SHOWN ? " and more" : ""}`;
    return { file, count: places.length, where };
  });
  const where = "the file was never loaded";
  const inOthers = surveyed.files
    .filter(({ file }) => !coverage.files.has(file))
    .map((each) => ({ file: each.file, count: tally([each]).guarded, where }));

  const all = [...inLoaded, ...inOthers].filter(({ count }) => count > 0);
  if (all.length === 0) return [];
  const total = sumOf(all, "count");
  const most = all
    .sort((a, b) => b.count - a.count || compareText(a.file, b.file))
    .slice(0, FILES_SHOWN);
  return [
    "",
    `The tests never reached ${plural(total, "site")}, so nothing is known of how ${total === 1 ? "it behaves" : "they behave"} guarded:`,
    ...most.map(({ file, count, where }) => `  ${shown(file)}: ${plural(count, "site")}, ${where}`),
    ...(all.length > FILES_SHOWN ? [`  and ${plural(all.length - FILES_SHOWN, "more file")}`] : []),
  ];
}

function verdict(result: MigrationResult): string[] {
  const { config, coverage, surveyed, plans, flags, runs, baseline } = result;
  const { files, sites, reached } = countsOf(coverage);
  const totals = tally(surveyed.files);
  const changed = [...plans.values()].filter(({ comments }) => comments > 0);
  const count = sumOf(changed, "comments");
  const stored = sumOf([...plans.values()], "stored");
  const pins =
    [
      ...(count ? [`${plural(count, "pin")} to ${plural(changed.length, "file")}`] : []),
      ...(stored ? [`${plural(stored, "pin")} to ${PINS_NAME}`] : []),
    ].join(" and ") || "no pin";
  const hasPackages =
    !!flags.packages && [...coverage.files.keys()].some((file) => packageOf(file, config.root));
  return [
    `The command passes guarded, after ${plural(runs, "run")}. It loaded ${plural(files, "file")} with ${plural(sites, "site")}, and ran ${reached} of them.`,
    `The project has ${plural(totals.guarded, "guarded site")} in ${plural(totals.files, "file")}.`,
    totals.reportOnly > 0 &&
      `${totals.reportOnly} more are in report mode. Take "mode" out of the config to guard them.`,
    surveyed.problems.length > 0 &&
      "ownkey check fails until the files with errors, named above, are fixed or excluded.",
    hasPackages &&
      'Put the same "packages" in ownkey.config.json, so that builds and ownkey check follow them.',
    flags.dryRun
      ? `Would add ${pins}, and write ${shown(baseline)}. Nothing was changed.`
      : `Added ${pins}, and wrote ${shown(baseline)}. Next, add ownkey to your build: see docs/recipes.md.`,
  ].filter((line) => line !== false);
}
