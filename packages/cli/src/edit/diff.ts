/** The diff of a dry run. */
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { portablePath, printable } from "../../../core/src";
import { colorsFor } from "../terminal";
import type { Change } from "./edits";

/** For a UTF-8 file, `git apply` takes it. */
export function diffOf({ filename, before, after }: Change): string {
  const { bold, cyan, green, red } = colorsFor(process.stdout);
  const styles = new Map([
    ["@", cyan],
    ["+", green],
    ["-", red],
  ]);
  const name = portablePath(process.cwd(), filename);
  const [from, to] = [before, after].map(
    (each) => (each?.bom ? "\uFEFF" : "") + (each?.text ?? ""),
  );
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(
    before ? `a/${name}` : "/dev/null",
    `b/${name}`,
    from,
    to,
    undefined,
    undefined,
    options,
  )
    .replace(/\n$/, "")
    .split("\n")
    .map((line, index) => {
      const style = index < 2 ? bold : (styles.get(line[0]) ?? String);
      return line.endsWith("\r")
        ? `${style(printable(line.slice(0, -1)))}\r`
        : style(printable(line));
    })
    .join("\n");
}
