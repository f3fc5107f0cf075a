/** An audit for people. */
import {
  COVER_TEXTS,
  LINE_BREAK,
  packageOf,
  printable,
  readSource,
  type Span,
} from "../../../core/src";
import type { Found } from "../findings/collect";
import { frameAt } from "../frame";
import { describeNotSeen } from "../survey/unseen";
import { colorsFor, plural, shownAt } from "../terminal";
import { countsOf, type View } from "./view";

const MOST_SKIPPED = 10;

export function asText(view: View): string {
  const { listed, findings, skipped, problems, notSeen } = view;
  const lines = new Map<string, string[]>();
  const linesOf = (file: string): string[] => {
    if (!lines.has(file)) lines.set(file, readSource(file).text.split(LINE_BREAK));
    return lines.get(file) as string[];
  };
  const isMendable = listed.some(
    ({ file, accepted }) => !accepted && !packageOf(file, process.cwd()),
  );
  return [
    ...listed.map((finding) => `${describe(finding, linesOf(finding.file))}\n`),
    colorsFor(process.stdout).bold(countsOf(view)),
    ...(listed.length < findings.length ? ["Add --all to see each of them."] : []),
    ...(isMendable ? [ADVICE] : []),
    ...(skipped.length + problems.length > 0 ? [""] : []),
    ...(problems.length > 0 ? [`Errors: ${problems.length}, named on standard error.`] : []),
    ...(skipped.length > 0 ? [`Not read: ${plural(skipped.length, "file")}.`] : []),
    ...skipped.slice(0, MOST_SKIPPED).map(({ message }) => `  ${printable(message)}`),
    ...(skipped.length > MOST_SKIPPED ? ["  and more, which --format json lists"] : []),
    ...describeNotSeen(notSeen, "audit"),
  ].join("\n");
}

const ADVICE =
  'Mend with "ownkey fix --audit", or accept one with "// ownkey-accept <rule>: <reason>".';

function describe(finding: Found, lines: readonly string[]): string {
  const { bold, dim, red, yellow } = colorsFor(process.stdout);
  const { file, rule, rank, origin, read, write, partialDefence, accepted } = finding;
  const at = (span: Span, text: string): string =>
    `${printable(text)} ${dim(`(${span.file === file ? `line ${span.line}` : shownAt(span.file, span)})`)}`;
  const rows = {
    Key: origin && at(origin, origin.note),
    Read: read && at(read, read.code),
    Write: write && at(write, write.code),
    Check: partialDefence && at(partialDefence, partialDefence.note),
    Input: printable(finding.input),
    Config: COVER_TEXTS[finding.cover],
    Reason: accepted && printable(accepted.reason),
  };
  const label = `${rule}, ${accepted ? "accepted" : rank}`;
  return [
    `${bold(shownAt(file, finding))} ${(rule === "pollution" ? red : yellow)(label)}`,
    printable(finding.message),
    frameAt(lines, finding),
    ...Object.entries(rows).flatMap(([name, text]) => (text ? `  ${name.padEnd(7)}${text}` : [])),
  ].join("\n");
}
