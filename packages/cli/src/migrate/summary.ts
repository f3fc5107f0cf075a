/** What a migration has verified, and what it has not, for people. */
import { packageOf, PINS_NAME, type Config, type Position, printable } from "../../../core/src";
import { compareText, groupBy } from "../group";
import type { SourceFile } from "../project/files";
import type { Origins } from "../project/origins";
import type { Need } from "../pins/needs";
import type { PinPlan } from "../pins/plan";
import { reasonFor } from "../pins/reason";
import { countsOf, type Coverage } from "../trial/coverage";
import type { Survey } from "../survey/survey";
import { tally } from "../survey/tally";
import { isReliance, spell } from "../setting";
import { plural, shown, shownAt } from "../terminal";
import { type Candidate, isFreedBy } from "./candidates";
import type { WrittenPin } from "./stale";

export interface MigrationResult {
  config: Config;
  flags: { dryRun?: boolean; packages?: readonly string[] };
  origins: Origins;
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

export function summarize(result: MigrationResult): string {
  const { candidates, needed, precautions, stale, plans, origins, flags } = result;
  const placeOf = (file: SourceFile, position: Position): string =>
    shownAt(
      file.filename,
      flags.dryRun ? position : (plans.get(file)?.moved(position) ?? position),
    );
  const list = (pins: readonly Candidate[], text: (need: Need) => string): string[] =>
    pins.flatMap(({ file, needs }) =>
      needs.map((need) => {
        const origin = origins.of({ file, site: need.site });
        return `${placeOf(origin.file, origin.site)}: ${text(need)}`;
      }),
    );
  const asPin = ({ setting, findings }: Need): string =>
    `${spell(setting)} -- ${reasonFor(findings)}`;
  const asFinding = ({ findings }: Need): string => reasonFor(findings);

  const chosen = [...needed, ...precautions];
  const left = candidates.filter((pin) => !isFreedBy(chosen, pin));
  const having = (wanted: (need: Need) => boolean): Candidate[] =>
    left.map((pin) => ({ ...pin, needs: pin.needs.filter(wanted) }));
  const relies = ({ findings }: Need): boolean => findings.some(isReliance);
  const bystanders = [...plans].flatMap(([{ filename }, plan]) =>
    plan.bystanders.map((site) => shownAt(filename, site)),
  );

  return [
    ...section("Pins that the tests need", list(needed, asPin)),
    ...section(
      "Pins that no test needs, at sites that inherit from the program's prototypes (--only-needed leaves them out)",
      list(precautions, asPin),
    ),
    ...section("Other sites that lie inside pinned code", bystanders),
    ...section(
      "Not pinned, as no test needs it, though these sites inherit from the program's prototypes",
      list(having(relies), asFinding),
    ),
    ...section(
      "Sites where built-in keys are now hidden",
      list(
        having((need) => !relies(need) && need.setting.option !== "order"),
        asFinding,
      ),
    ),
    ...section(
      "Loops whose order changes",
      list(
        having(({ setting }) => setting.option === "order"),
        asFinding,
      ),
    ),
    ...section(
      "Pins in the source that are no longer needed, and can be deleted",
      stale.map(
        ({ file, position, written }) =>
          `${placeOf(file, position)}: ${Object.entries(written)
            .map((pair) => pair.join("="))
            .join(" ")}`,
      ),
    ),
    ...unreached(result),
    "",
    ...verdict(result),
  ].join("\n");
}

function section(title: string, lines: readonly string[]): string[] {
  const sorted = [...new Set(lines)].sort(new Intl.Collator("en", { numeric: true }).compare);
  return sorted.length ? ["", `${title}:`, ...sorted.map((line) => `  ${printable(line)}`)] : [];
}

/** By file, since there can be thousands. */
function unreached({ coverage, surveyed, plans, flags }: MigrationResult): string[] {
  const moves = new Map([...plans].map(([{ filename }, plan]) => [filename, plan.moved]));
  const inLoaded = [...coverage.files].map(([file, sites]) => {
    const moved =
      (!flags.dryRun && moves.get(file)) || ((position: Position): Position => position);
    const positions = [...sites]
      .filter(([, ran]) => !ran)
      .map(([key]) => key.split(":").map(Number));
    const lines = [
      ...groupBy(
        positions.sort(([a], [b]) => a - b),
        ([line]) => line,
      ).values(),
    ];
    const first = lines
      .slice(0, LINES_SHOWN)
      .map(([[line, column]]) => moved({ line, column }).line);
    const where = `${lines.length > 1 ? "lines" : "line"} ${first.join(", ")}${lines.length > LINES_SHOWN ? " and more" : ""}`;
    return { file, count: positions.length, where };
  });
  const inOthers = surveyed.files
    .filter(({ file }) => !coverage.files.has(file))
    .map((each) => ({
      file: each.file,
      count: tally([each]).guarded,
      where: "the file was never loaded",
    }));

  const all = [...inLoaded, ...inOthers].filter(({ count }) => count > 0);
  if (all.length === 0) return [];
  const total = all.reduce((sum, { count }) => sum + count, 0);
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

function verdict({
  config,
  coverage,
  surveyed,
  plans,
  flags,
  runs,
  baseline,
}: MigrationResult): string[] {
  const { files, sites, reached } = countsOf(coverage);
  const totals = tally(surveyed.files);
  const changed = [...plans.values()].filter(({ comments }) => comments > 0);
  const count = changed.reduce((sum, { comments }) => sum + comments, 0);
  const stored = [...plans.values()].reduce((sum, plan) => sum + (plan.stored ?? 0), 0);
  const pins =
    [
      ...(count ? [`${plural(count, "pin")} to ${plural(changed.length, "file")}`] : []),
      ...(stored ? [`${plural(stored, "pin")} to ${PINS_NAME}`] : []),
    ].join(" and ") || "no pin";
  const hasPackages = [...coverage.files.keys()].some((file) => packageOf(file, config.root));
  return [
    `The command passes guarded, after ${plural(runs, "run")}. It loaded ${plural(files, "file")} with ${plural(sites, "site")}, and ran ${reached} of them.`,
    `The project has ${plural(totals.guarded, "guarded site")} in ${plural(totals.files, "file")}.`,
    ...(totals.reportOnly
      ? [
          `${totals.reportOnly} more are in report mode. Take "mode" out of the config to guard them.`,
        ]
      : []),
    ...(surveyed.problems.length
      ? ["ownkey check fails until the files with errors, named above, are fixed or excluded."]
      : []),
    ...(flags.packages && hasPackages
      ? [
          'Put the same "packages" in ownkey.config.json, so that builds and ownkey check follow them.',
        ]
      : []),
    flags.dryRun
      ? `Would add ${pins}, and write ${shown(baseline)}. Nothing was changed.`
      : `Added ${pins}, and wrote ${shown(baseline)}. Next, add ownkey to your build: see docs/recipes.md.`,
  ];
}
