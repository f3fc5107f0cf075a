/** A survey as a table for people. */
import { printable } from "../../../core/src";
import { colorsFor, plural } from "../terminal";
import { ONLY_THE_CONFIG, type Survey } from "../survey/survey";
import { type Counts, tally, tallyFolders } from "../survey/tally";
import { describeNotSeen } from "../survey/unseen";

const COLUMNS: [string, keyof Counts][] = [
  ["Files", "files"],
  ["To guard", "guarded"],
  ["(relaxed)", "relaxed"],
  ["Proven safe", "proven"],
  ["Opted out", "optedOut"],
  ["Report only", "reportOnly"],
];

export function asTable(
  { files, problems, unguarded, notSeen }: Survey,
  { depth }: { depth?: number },
): string {
  const { bold } = colorsFor(process.stdout);
  const totals = tally(files);
  const columns = COLUMNS.filter(([, name]) => name !== "reportOnly" || totals.reportOnly > 0);
  // The folder comes last, where a name of any length or script cannot push the numbers about.
  const row = (counts: Counts, label: string): string =>
    [...columns.map(([title, name]) => String(counts[name]).padStart(title.length)), label].join(
      "  ",
    );
  return [
    bold([...columns.map(([title]) => title), "Folder"].join("  ")),
    ...tallyFolders(files, depth).map((counts) => row(counts, printable(counts.folder))),
    bold(row(totals, "(total)")),
    ...(totals.reportOnly ? ['\nSites under "mode": "report" are to get no guard.'] : []),
    ...(unguarded.length ? [`\nUnguarded: ${plural(unguarded.length, "file")}.`] : []),
    ...unguarded.map(({ message }) => `  ${printable(message)}`),
    ...describeNotSeen(notSeen),
    ...(problems.length
      ? [`\nNot counted: ${plural(problems.length, "file")} with an error.`]
      : []),
    `\n${ONLY_THE_CONFIG}`,
  ].join("\n");
}
