/** What a migration has verified, and what it has not, for people. */
import { type Position, printable } from "../../../core/src";
import type { SourceFile } from "../pins/files";
import { type Need, reasonFor } from "../pins/needs";
import { spell } from "../setting";
import { shownAt } from "../terminal";
import { keyOf } from "../trial/coverage";
import { type Candidate, isFreedBy, relies } from "./candidates";
import type { Choice } from "./choosing";
import type { Listed } from "./inventory";
import type { WrittenPin } from "./stale";
import { describeUnreached, type Unreached } from "./unreached";
import { type Outcome, verdict } from "./verdict";

export interface MigrationResult extends Outcome, Choice {
  stale: readonly WrittenPin[];
  listed: readonly Listed[];
  unreached: readonly Unreached[];
}

/** From a position in a file as it ran, to that in the file as it is now. */
type Move = (file: string, position: Position) => Position;

export function summarize(result: MigrationResult): string[] {
  const { candidates, needed, precautions, marked, chosen, stale, plans, planner, flags } = result;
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
    ...section(
      flags.onlyNeeded
        ? "Not pinned, though a comment turns guard-for-in off for these loops"
        : "Pins on loops for which a comment turns guard-for-in off (--only-needed leaves them out)",
      planner
        .atOrigins(marked.flatMap(({ needs }) => needs))
        .map((it) => placeOf(it.file, it.site)),
    ),
    ...section("Other sites that lie inside pinned code", bystanders),
    ...section(
      "Not pinned, as no test needs it, though these sites inherit from the program's prototypes",
      asFindings(relies),
    ),
    ...section(
      "Loops to review, which now skip what a caller's object inherits (loops=inherited keeps it)",
      loopsToReview(result).map(({ file, site }) => shownAt(file, move(file, site))),
    ),
    ...section("Sites where built-in keys are now hidden", hidden),
    ...section("Loops whose order changes", asFindings(isOrder)),
    ...section("Pins in the source that are no longer needed, and can be deleted", needless),
    ...describeUnreached(result.unreached, (file, site) => move(file, site).line),
    "",
    ...verdict(result),
  ];
}

/** Those that got no pin. Tests seldom pass an object that inherits, where a caller may. */
function loopsToReview({
  listed,
  chosen,
  planner,
}: MigrationResult): { file: string; site: Position }[] {
  const pinned = new Set(
    planner
      .atOrigins(chosen.flatMap(({ needs }) => needs))
      .filter(({ setting }) => setting.option === "loops")
      .map(({ file, site }) => `${file.filename}:${keyOf(site)}`),
  );
  return listed
    .filter(({ role }) => role === "program" || role === "dependency")
    .flatMap(({ file, overArguments }) => overArguments.map((site) => ({ file, site })))
    .filter(({ file, site }) => !pinned.has(`${file}:${keyOf(site)}`));
}

function section(title: string, lines: readonly string[]): string[] {
  const sorted = [...new Set(lines)].sort(new Intl.Collator("en", { numeric: true }).compare);
  return sorted.length ? ["", `${title}:`, ...sorted.map((line) => `  ${printable(line)}`)] : [];
}
