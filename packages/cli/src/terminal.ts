/** What the commands print: colours, users' text made harmless, progress. */
import { relative } from "node:path";
import picocolors from "picocolors";
import { isInside, type Position, printable } from "../../core/src";

export type Colors = ReturnType<typeof picocolors.createColors>;

const PROGRESS_AFTER_MS = 1000;

/** picocolors' own test looks at standard output only, and colours any log when CI is set. */
export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR
    ? !["0", "false"].includes(FORCE_COLOR)
    : Boolean(stream.isTTY) && TERM !== "dumb";
  return picocolors.createColors(wanted && !NO_COLOR);
}

/** Indented JSON that is also safe to print: JSON itself escapes only the first 32 controls. */
export function toJson(value: unknown): string {
  return printableLines(JSON.stringify(value, undefined, 2));
}

export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** A path as the user would type it. */
export function shown(file: string): string {
  return printable(isInside(process.cwd(), file) ? relative(process.cwd(), file) || "." : file);
}

export function shownAt(file: string, { line, column }: Position): string {
  return `${shown(file)}:${line}:${column}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Prints the command's result. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Prints what is not the result, so that standard output can be piped. */
export function note(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function complain(message: string): void {
  note(`${colorsFor(process.stderr).red("ownkey:")} ${printableLines(message)}`);
}

/** Yields the items. Once that takes long, shows how far it is: in place, or as lines in a log. */
export function* withProgress<Item>(verb: string, items: readonly Item[]): Generator<Item> {
  const inPlace = Boolean(process.stderr.isTTY);
  let due = Date.now() + PROGRESS_AFTER_MS;
  for (const [done, item] of items.entries()) {
    if (Date.now() >= due) {
      const text = `${verb} file ${done + 1} of ${items.length}`;
      // The cursor goes back to the margin, so that a message printed next covers the count.
      process.stderr.write(inPlace ? `${text}\r` : `${text}\n`);
      due = Date.now() + (inPlace ? 100 : 5000);
    }
    yield item;
  }
  if (inPlace) process.stderr.clearLine(0);
}
