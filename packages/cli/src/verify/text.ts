/** A verdict for people. */
import { isAbsolute } from "node:path";
import { packageOf, printable } from "../../../core/src";
import { groupBy } from "../group";
import { colorsFor, plural, shown, shownAt } from "../terminal";
import {
  countsOf,
  fails,
  type FileVerdict,
  passes,
  type Status,
  type Verdict,
  worstOf,
} from "./verdict";

const TITLES: Record<Status, string> = {
  guarded: "Guarded",
  proven: "Proven",
  "opted-out": "Opted out",
  "report-mode": "Report mode",
  missed: "Missed",
  unknown: "Cannot tell",
};

/** How many lines of one kind are printed without `--all`. */
const ENOUGH = 10;

export function asText(verdict: Verdict, { all }: { all?: boolean }): string {
  const { bold, green, red } = colorsFor(process.stdout);
  const files = verdict.files.filter(({ sites }) => sites.length > 0);
  const list = (title: string, lines: string[]): string[] => {
    const more = all ? 0 : Math.max(lines.length - ENOUGH, 0);
    const rest = more ? [`and ${more} more, which --all lists`] : [];
    const items = [...lines.slice(0, lines.length - more), ...rest];
    return items.length ? [[bold(title), ...items].join("\n  ")] : [];
  };
  const failures = (["missed", "report-mode", "unknown"] as const).flatMap((status) =>
    list(`${TITLES[status]}:`, placesOf(files, status)),
  );
  const notes = files.flatMap(({ file, notes }) => notes.map((why) => ({ subject: file, why })));
  const causes = [...groupBy([...notes, ...verdict.doubts], ({ why }) => why)].flatMap(
    ([why, each]) =>
      list(
        printable(why),
        each.map(({ subject }) => nameOf(subject)),
      ),
  );
  const unselected = [...groupBy(verdict.unselected, all ? nameOf : groupOf)].map(
    ([name, inside]) => (inside.length > 1 ? `${name} (${plural(inside.length, "file")})` : name),
  );
  return [
    ...(files.length ? [table(files, all)] : []),
    ...list("Not selected by the config, so not judged:", unselected),
    ...failures,
    ...causes,
    bold((passes(verdict) ? green : red)(conclusion(verdict))),
  ].join("\n\n");
}

/** The name comes last, where one of any length or script cannot push the numbers about. */
function table(files: FileVerdict[], all: boolean | undefined): string {
  const { bold } = colorsFor(process.stdout);
  const totals = countsOf(files.flatMap(({ sites }) => sites));
  const columns = (Object.keys(TITLES) as Status[]).filter(
    (status) => status !== "unknown" || totals.unknown > 0,
  );
  const row = (counts: Record<Status, number>, label: string): string =>
    [...columns.map((each) => `${counts[each]}`.padStart(TITLES[each].length)), label].join("  ");
  const groups = groupBy(files, ({ file, sites }) =>
    all || fails(worstOf(sites)) ? nameOf(file) : groupOf(file),
  );
  return [
    bold([...columns.map((status) => TITLES[status]), "File"].join("  ")),
    ...[...groups].map(([name, inside]) =>
      row(
        countsOf(inside.flatMap(({ sites }) => sites)),
        inside.length > 1 ? `${name} (${plural(inside.length, "file")})` : nameOf(inside[0].file),
      ),
    ),
    ...(groups.size > 1 ? [bold(row(totals, "(total)"))] : []),
  ].join("\n");
}

function placesOf(files: FileVerdict[], status: Status): string[] {
  return files.flatMap(({ file, sites }) =>
    sites
      .filter((site) => site.status === status)
      .map((site) => `${shownAt(file, site)} ${site.construct}`),
  );
}

const nameOf = (name: string): string => (isAbsolute(name) ? shown(name) : printable(name));

/** The files of a dependency are counted together. */
function groupOf(name: string): string {
  const dependency = isAbsolute(name) ? packageOf(name, process.cwd()) : undefined;
  return dependency === undefined ? nameOf(name) : printable(`node_modules/${dependency}`);
}

function conclusion(verdict: Verdict): string {
  if (passes(verdict)) return "Verified: every selected site is guarded, proven or opted out.";
  const counts = countsOf(verdict.files.flatMap(({ sites }) => sites));
  const causes = [
    counts.missed && `${plural(counts.missed, "site")} missed`,
    counts["report-mode"] && `${plural(counts["report-mode"], "site")} in report mode`,
    (counts.unknown || verdict.doubts.length) && "cannot tell for some of the code",
  ];
  return `Not verified: ${causes.filter(Boolean).join(", ")}.`;
}
