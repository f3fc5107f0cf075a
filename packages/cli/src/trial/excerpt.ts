/** What is shown of a run that failed. */
import { stripVTControlCharacters } from "node:util";
import { printable } from "../../../core/src";

const LINES_SHOWN = 30;
const WIDTH = 300;

/** How the common runners start the line of a test that fails. */
const FAILURE = /^\s*(not ok|FAIL|[✕✖✗×●])\s/;

/** The end of each output, after the failures that it names earlier. `lost` are names of tests. */
export function excerptOf(outputs: readonly string[], lost: readonly string[]): string {
  const printed = outputs.flatMap((output) => {
    const lines = stripVTControlCharacters(output).trimEnd().split(/\r?\n/).filter(Boolean);
    const failures = lines.slice(0, -LINES_SHOWN).filter((line) => FAILURE.test(line));
    return [...failures.slice(0, LINES_SHOWN), ...lines.slice(-LINES_SHOWN)];
  });
  const names = lost.slice(0, LINES_SHOWN).map((name) => `No longer passes: ${name}`);
  return [...printed, ...names].map((line) => `  | ${printable(line.slice(0, WIDTH))}`).join("\n");
}
