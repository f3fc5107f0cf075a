/** The lines around a site. */
import { codeFrameColumns } from "@babel/code-frame";
import { type Position, printableInPlace } from "../../core/src";

/** A minified line is cut to this many characters around the site. */
const WIDTH = 120;

export function frameAt(lines: readonly string[], { line, column }: Position): string {
  const first = Math.max(line - 2, 0);
  const left = column > WIDTH - 20 ? column - WIDTH / 2 : 0;
  const near = lines
    .slice(first, line + 1)
    .map((text) => printableInPlace(text.slice(left, left + WIDTH)));
  return codeFrameColumns(
    "\n".repeat(first) + near.join("\n"),
    { start: { line, column: column - left } },
    { linesAbove: 1, linesBelow: 1 },
  );
}
