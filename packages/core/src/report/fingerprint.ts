/**
 * Recognises a site later, or proves that its source has changed.
 *
 * All is measured on the file's bare text, which is without white space and `ownkey:` comments.
 * `pin` adds nothing else, so a report stays valid for the files that it has been applied to.
 * There is no parser here because this also runs inside the program under watch.
 */
import {
  indentOf,
  lastAtOrBefore,
  LINE_BREAK,
  lineStarts,
  type Position,
} from "../../../common/src";
import { shortHash } from "../hash";

export interface Fingerprint {
  /** Of all of the bare text. */
  hash: string;
  /** Of the site, in the bare text. */
  offset: number;
  /** The code around the site, which finds it again after an edit elsewhere in the file. */
  excerpt?: { hash: string; before: number; after: number };
}

/** Only the reasons that `pin` writes. Stored hashes count any other as part of the code. */
const REASON = String.raw`-- (?:(?:reads|writes) "[^"\n]*"(?: and \d+ more)? (?:from a prototype|from [\w$\\.]+\.prototype|in creation order)|guard-for-in is off for this loop)`;
const PIN = `ownkey: [a-z= ]*(?:${REASON})?`;
const LEFT_OUT = new RegExp(String.raw`\s+|// ${PIN}|/\* ${PIN} ?\*/`, "g");

/** The most that an excerpt takes on each side. A minified line would be hashed whole, many times. */
const REACH = 2000;

export class Fingerprinter {
  readonly #bare: string;
  readonly #hash: string;
  readonly #lines: string[];
  readonly #lineStarts: number[];
  /** Where each stretch that was left out ends, and how much had been left out by then. */
  readonly #gapEnds: number[] = [0];
  readonly #leftOut: number[] = [0];

  constructor(text: string) {
    let leftOut = 0;
    this.#bare = text.replace(LEFT_OUT, (gap: string, start: number) => {
      this.#gapEnds.push(start + gap.length);
      this.#leftOut.push((leftOut += gap.length));
      return "";
    });
    this.#hash = shortHash(this.#bare);
    this.#lines = text.split(LINE_BREAK);
    this.#lineStarts = lineStarts(text);
  }

  /** Undefined if the text has no such position. */
  fingerprint(site: Position): Fingerprint | undefined {
    if (site.column > (this.#lines[site.line - 1]?.length ?? 0)) return undefined;
    const offset = this.offsetOf(site);
    const last = this.#endOfBlock(site.line);
    const from = this.#offsetInLine(site.line, indentOf(this.#lines[site.line - 1]).length);
    const to = this.#offsetInLine(last, this.#lines[last - 1].trimEnd().length);
    const start = Math.max(from, offset - REACH);
    const end = Math.min(to, offset + REACH);
    const code = this.#bare.slice(start, end);
    // If the file has this code twice, an edit could leave only the wrong copy, so it gets no
    // excerpt.
    const isUnique = this.#bare.indexOf(code) === this.#bare.lastIndexOf(code);
    const excerpt = { hash: shortHash(code), before: offset - start, after: end - offset };
    return { hash: this.#hash, offset, excerpt: isUnique ? excerpt : undefined };
  }

  offsetOf({ line, column }: Position): number {
    return this.#offsetInLine(line, column - 1);
  }

  /** Whether the fingerprint was taken of the file as it is now. */
  isSameFile({ hash }: Fingerprint): boolean {
    return hash === this.#hash;
  }

  /** Where the site is now, among the offsets that could be it. */
  find(print: Fingerprint, candidates: ReadonlyMap<number, unknown>): number | undefined {
    if (this.isSameFile(print)) return print.offset;
    if (!print.excerpt) return undefined;
    const { hash, before, after } = print.excerpt;
    const matches = [...candidates.keys()].filter(
      (at) => at >= before && shortHash(this.#bare.slice(at - before, at + after)) === hash,
    );
    return matches.length === 1 ? matches[0] : undefined;
  }

  #offsetInLine(line: number, index: number): number {
    const offset = this.#lineStarts[line - 1] + index;
    return offset - this.#leftOut[lastAtOrBefore(this.#gapEnds, offset)];
  }

  /** The last line that is indented under `line`: for a loop, the end of its body. */
  #endOfBlock(line: number): number {
    const depth = indentOf(this.#lines[line - 1]).length;
    let last = line;
    for (let next = line + 1; next <= this.#lines.length; next++) {
      const text = this.#lines[next - 1];
      if (text.replace(LEFT_OUT, "") === "") continue;
      if (indentOf(text).length <= depth) break;
      last = next;
    }
    return last;
  }
}
