/** What a run tries out, and the form in which the command's processes get it. */
import { hashForTrial, type Pin, type Source, type Trial } from "../../../core/src";
import type { Change } from "../edit/edits";
import { groupBy } from "../group";
import { isLooser } from "../setting";

/** Settings for one holder of a file, as a comment before it would give them. */
export interface TrialPin extends Pin {
  file: { filename: string; source: Source };
}

/** Pins, or edited files. None of it is written. */
export type Tried = { pins: readonly TrialPin[] } | { changes: readonly Change[] };

export function trialsOf(tried: Tried): Map<string, Trial> {
  return new Map("pins" in tried ? pinned(tried.pins) : tried.changes.flatMap(edited));
}

function pinned(pins: readonly TrialPin[]): [string, Trial][] {
  return [...groupBy(pins, ({ file }) => file)].map(([{ filename, source }, inFile]) => [
    filename,
    {
      hash: hashForTrial(source.text),
      pins: [...groupBy(inFile, ({ start }) => start).values()].map(merged),
    },
  ]);
}

/** Where two pins give one holder the same option, the looser wins. */
function merged(pins: readonly Pin[]): Pin {
  const loosestLast = pins
    .flatMap((pin) => Object.entries(pin.settings))
    .sort(([, a], [, b]) => Number(isLooser(a, b)) - Number(isLooser(b, a)));
  return { start: pins[0].start, settings: Object.fromEntries(loosestLast) };
}

function edited({ filename, before, after: { text } }: Change): [string, Trial][] {
  if (!before || before.text === text) return [];
  // Hosts read every file as UTF-8.
  const replaces = hashForTrial(before.bytes.toString());
  return [[filename, { hash: hashForTrial(text), pins: [], edited: { text, replaces } }]];
}
