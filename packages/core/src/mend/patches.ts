/** Collects the edits of one script, so that mends inside one another come out properly nested. */
import type * as t from "@babel/types";
import { endOf, startOf } from "../../../babel-plugin/src";

/** Puts `text` in the place of the characters from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** At one offset, what ends there comes first, then what starts there, then a replacement. */
const [CLOSES, OPENS, REPLACES] = [0, 1, 2];

interface Patch extends Edit {
  role: number;
  /** Of the node that it belongs to. */
  size: number;
}

const sizeOf = (node: t.Node): number => endOf(node) - startOf(node);
const isWord = (character = ""): boolean => /[\p{ID_Continue}$]/u.test(character);

export class Patches {
  readonly #patches: Patch[] = [];

  constructor(private readonly text: string) {}

  /** Text for an outer node goes outside, and so does that which is added later. */
  around(node: t.Node, before: string, after: string): void {
    this.open(startOf(node), before, sizeOf(node));
    this.close(endOf(node), after, sizeOf(node));
  }

  /** Adds text that belongs to what follows it. By default it goes before all else that does. */
  open(offset: number, text: string, size = Number.MAX_SAFE_INTEGER): void {
    this.#patches.push({ start: offset, end: offset, text, role: OPENS, size });
  }

  /** Adds text that belongs to what precedes it. By default it goes before all else that does. */
  close(offset: number, text: string, size = 0): void {
    this.#patches.push({ start: offset, end: offset, text, role: CLOSES, size });
  }

  /** Whatever else is added inside the range is dropped. */
  replace(start: number, end: number, text: string): void {
    this.#patches.push({ start, end, text, role: REPLACES, size: 0 });
  }

  /** In ascending order. No two touch. */
  toEdits(): Edit[] {
    const outwards = this.#patches.toSorted((a, b) => a.size - b.size);
    const ordered = [
      ...outwards.filter(({ role }) => role !== OPENS),
      ...outwards.filter(({ role }) => role === OPENS).reverse(),
    ].sort((a, b) => a.start - b.start || a.role - b.role);

    const edits: Edit[] = [];
    for (const { start, end, text } of ordered) {
      const last = edits.at(-1);
      if (!last || last.end < start) edits.push({ start, end, text });
      else if (last.end === start) Object.assign(last, { end, text: last.text + text });
    }
    // As in `return[a][k]`.
    for (const edit of edits)
      if (isWord(this.text[edit.start - 1]) && isWord(edit.text[0])) edit.text = ` ${edit.text}`;
    return edits.filter(({ start, end, text }) => text !== "" || start < end);
  }
}
