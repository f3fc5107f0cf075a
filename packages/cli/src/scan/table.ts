/** A survey as a table for people. */
import { colorsFor, plural, printable } from "../terminal";
import type { Survey } from "./survey";
import { type Counts, tally, tallyFolders } from "./tally";

const COLUMNS: [string, keyof Counts][] = [
  ["Files", "files"],
  ["Guarded", "guarded"],
  ["(relaxed)", "relaxed"],
  ["Proven safe", "proven"],
  ["Opted out", "optedOut"],
];

export function asTable({ files, problems }: Survey, depth?: number): string {
  const { bold } = colorsFor(process.stdout);
  // The folder comes last, where a name of any length or script cannot push the numbers about.
  const row = (counts: Counts, label: string): string =>
    [...COLUMNS.map(([title, name]) => String(counts[name]).padStart(title.length)), label].join(
      "  ",
    );
  return [
    bold([...COLUMNS.map(([title]) => title), "Folder"].join("  ")),
    ...tallyFolders(files, depth).map((counts) => row(counts, printable(counts.folder))),
    bold(row(tally(files), "(total)")),
    ...(problems.length
      ? [`\nNot counted: ${plural(problems.length, "file")} with an error.`]
      : []),
  ].join("\n");
}
