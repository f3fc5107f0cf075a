/**
 * The `primaryLocationLineHash` by which GitHub follows an alert from one commit to the next. It
 * must be the very one that GitHub's upload action works out, or that warns of each result.
 */
import { groupBy } from "../group";

/** A line's hash covers this many characters from its start, later lines included. */
const REACH = 100;

/** Gives the hash of a line, and after a colon how many lines up to that one have it. */
export function lineHasher(text: string): (line: number) => string {
  const dense = `${text.replace(/\r\n?/g, "\n").replace(/[ \t]/g, "")}\uffff`;
  const starts = [0, ...Array.from(dense.matchAll(/\n/g), ({ index }) => index + 1)];
  const stretches = starts.map((start) => dense.slice(start, start + REACH));
  const alike = groupBy(stretches.keys(), (index) => stretches[index]);
  return (line) => {
    // JavaScript also ends a line at U+2028, so it may count more of them.
    const index = Math.min(line, stretches.length) - 1;
    const turn = (alike.get(stretches[index]) ?? []).indexOf(index) + 1;
    return `${polynomialOf(stretches[index].padEnd(REACH, "\0"))}:${turn}`;
  };
}

function polynomialOf(text: string): string {
  return text
    .split("")
    .reduce((sum, unit) => BigInt.asUintN(64, sum * 37n + BigInt(unit.charCodeAt(0))), 0n)
    .toString(16);
}
