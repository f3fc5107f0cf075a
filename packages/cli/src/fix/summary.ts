/** Tells what `fix` has done. */
import { packageOf, printable, type Verdict } from "../../../core/src";
import { diffOf } from "../edit/diff";
import { EXIT } from "../failure";
import { complain, note, plural, print, shown, shownAt } from "../terminal";
import type { Mending } from "./file";

export interface FixResult {
  mendings: Mending[];
  /** Files that could not be worked on at all. */
  problems: string[];
  /** What the user should know, though it is no failure. */
  remarks?: string[];
}

/** Returns the exit code. */
export function summarize(result: FixResult, root: string, isDry: boolean): number {
  const { mendings, problems, remarks = [] } = result;
  const changed = mendings.filter(({ before, after }) => after !== before);
  const linesOf = (wanted: Verdict["kind"], prefix: string, end: string): string[] =>
    mendings.flatMap(({ filename, verdicts }) =>
      verdicts
        .filter(({ kind }) => kind === wanted)
        .map(({ site, text }) => `${shownAt(filename, site)}: ${prefix}${printable(text)}${end}`),
    );
  const [mended, refused] = [linesOf("mended", "", ""), linesOf("refused", "not mended: ", ".")];

  // In a dry run standard output is the diff alone.
  (isDry ? changed.map(diffOf) : mended).forEach(print);
  linesOf("exempt", "left alone: ", ".").forEach(note);
  const complaints = [...refused, ...problems, ...remarks];
  complaints.forEach(complain);
  for (const { filename } of changed.filter((each) => packageOf(each.filename, root))) {
    complain(
      `${shown(filename)} is in a dependency, so the next install undoes this. Send the diff to its maintainers.`,
    );
  }
  const done = `${isDry ? "Would mend" : "Mended"} ${plural(mended.length, "site")} in ${plural(changed.length, "file")}.`;
  const left = refused.length > 0 ? ` Left: ${plural(refused.length, "site")}.` : "";
  const nothing = complaints.length > 0 ? "Mended nothing." : "Nothing to mend.";
  (isDry ? note : print)((mended.length > 0 ? done : nothing) + left);
  return refused.length + problems.length > 0 ? EXIT.failed : EXIT.ok;
}
