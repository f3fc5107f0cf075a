/** Describes a site by the code around it, and finds it again in another release of the file. */
import { lineStarts, type Position, positionAfter } from "../../../common/src";

/** White space never counts. Each pair is the text before the site, and the text from it on. */
export interface Excerpt extends Position {
  /** The site's own line. If that has changed, the site is gone. */
  code: [string, string];
  /** What lies beyond `code`. It tells equal lines apart. */
  context: [string, string];
  /** How many characters of `context` must still agree: more than at any other equal line. */
  needs: number;
}

/** A minified line is cut to this on each side. */
const CODE_REACH = 40;
const CONTEXT_REACH = 120;

const squeeze = (text: string): string => text.replace(/\s+/g, "");

export function excerptAt(text: string, { line, column }: Position): Excerpt {
  const starts = lineStarts(text);
  const offset = starts[line - 1] + column - 1;
  const [lead, rest] = [text.slice(starts[line - 1], offset), text.slice(offset, starts[line])];
  const isLong = lead.length + rest.length > CODE_REACH * 5;
  const code: Excerpt["code"] = isLong
    ? [lead.slice(-CODE_REACH).trimStart(), rest.slice(0, CODE_REACH).trimEnd()]
    : [lead.trimStart(), rest.trimEnd()];

  const [all, at] = [squeeze(text), squeeze(text.slice(0, offset)).length];
  const [start, end] = [at - squeeze(code[0]).length, at + squeeze(code[1]).length];
  const context: Excerpt["context"] = [
    all.slice(Math.max(start - CONTEXT_REACH, 0), start),
    all.slice(end, end + CONTEXT_REACH),
  ];
  const excerpt = { line, column, code, context, needs: 0 };
  const rivals = matchesIn(all, excerpt).filter((match) => match.at !== at);
  const needs = rivals.reduce((most, { agreement }) => Math.max(most, agreement + 1), 0);
  return { ...excerpt, needs: Math.min(needs, context.join("").length) };
}

/** Where the site is now. Nothing if it is gone, or can no longer be told from another. */
export function findExcerpt(text: string, excerpt: Excerpt): Position | undefined {
  const matches = matchesIn(squeeze(text), excerpt);
  const best = matches.reduce((most, { agreement }) => Math.max(most, agreement), excerpt.needs);
  const places = matches
    .filter(({ agreement }) => agreement === best)
    .map(({ at }) => positionAfter(text.slice(0, offsetOf(text, at))));
  if (places.length === 1) return places[0];
  return places.find(({ line, column }) => line === excerpt.line && column === excerpt.column);
}

function matchesIn(all: string, { code, context }: Excerpt): { at: number; agreement: number }[] {
  const [lead, whole] = [squeeze(code[0]), squeeze(code.join(""))];
  const [before, after] = context;
  const matches = [];
  for (let start = all.indexOf(whole); start !== -1; start = all.indexOf(whole, start + 1)) {
    let [back, on] = [0, 0];
    while (back < before.length && all[start - back - 1] === before.at(-back - 1)) back++;
    while (on < after.length && all[start + whole.length + on] === after[on]) on++;
    matches.push({ at: start + lead.length, agreement: back + on });
  }
  return matches;
}

/** From an offset that counts no white space to one in `text`. */
function offsetOf(text: string, squeezed: number): number {
  let left = squeezed;
  for (const { 0: word, index } of text.matchAll(/\S+/g)) {
    if (left < word.length) return index + left;
    left -= word.length;
  }
  return text.length;
}
