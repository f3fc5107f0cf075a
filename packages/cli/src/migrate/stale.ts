/** Finds the pins in the source that are no longer needed. */
import { readFileSync } from "node:fs";
import {
  commentsOf,
  type Config,
  type Entry,
  lineStarts,
  type Policy,
  type Position,
  positionAfter,
  requestFor,
} from "../../../core/src";
import type { SourceFile, SourceFiles } from "../project/files";
import { rangeOf } from "../pins/holders";
import type { Origins } from "../project/origins";
import { type Coverage, keyOf } from "../trial/coverage";
import { isLooser, optionFor, PIN_OPTIONS, settingFor } from "../setting";
import { plural } from "../terminal";
import type { TrialPin } from "../trial/trial";
import { tryToOpen } from "./candidates";
import type { Runner } from "../trial/runner";
import { Search } from "./search";

/** A comment that loosens. As a trial pin, it sets each option back to what it would be without. */
export interface WrittenPin extends TrialPin {
  file: SourceFile;
  end: number;
  position: Position;
  /** What the comment loosens. */
  written: Partial<Policy>;
}

/** Those in the files that ran, less generated ones. */
export function writtenPins(
  { files: watched }: Coverage,
  files: SourceFiles,
  origins: Origins,
  config: Config,
): WrittenPin[] {
  return [...watched.keys()].flatMap((filename) => {
    const request = requestFor(config, filename);
    const file = request && mentionsOwnkey(filename) && tryToOpen(files, filename);
    if (!file || origins.isGenerated(file)) return [];
    return commentsOf(file.source.text, request).flatMap(({ holder, outer, inner }) => {
      const options = PIN_OPTIONS.filter((name) => isLooser(inner[name], outer[name]));
      const pick = (policy: Policy): Partial<Policy> =>
        Object.fromEntries(options.map((name) => [name, policy[name]]));
      const position = positionAfter(file.source.text.slice(0, rangeOf(holder).start));
      return options.length
        ? { file, ...rangeOf(holder), position, settings: pick(outer), written: pick(inner) }
        : [];
    });
  });
}

function mentionsOwnkey(filename: string): boolean {
  try {
    // Without the zero bytes of UTF-16.
    return readFileSync(filename, "latin1").replaceAll("\0", "").includes("ownkey");
  } catch {
    return false;
  }
}

/**
 * A pin is stale if the tests ran all of its sites and pass without it. One that keeps a guard
 * must also have met no inherited key, since the migration itself would write it otherwise.
 */
export async function stalePins(
  pins: readonly WrittenPin[],
  kept: readonly TrialPin[],
  runner: Runner,
): Promise<WrittenPin[]> {
  if (pins.length === 0) return [];
  const label = `report mode, without the ${plural(pins.length, "pin")} in the source`;
  const { coverage, findings } = await runner.run("report", label, { pins });
  const suspects = pins.filter((pin) => isSuspect(pin, coverage, findings));
  if (suspects.length === 0) return [];

  const guarded = async (retained: WrittenPin[]): Promise<boolean> => {
    const dropped = suspects.filter((pin) => !retained.includes(pin));
    const label = `guarded, without ${dropped.length} of the pins in the source`;
    return (await runner.run("enforce", label, { pins: [...dropped, ...kept] })).passed;
  };
  const search = new Search(suspects, { guarded, untouched: () => runner.passesUntouched() });
  const needed = (await search.needed()) ?? suspects;
  return suspects.filter((pin) => !needed.includes(pin));
}

function isSuspect(
  { file, start, end, written }: WrittenPin,
  coverage: Coverage,
  entries: readonly Entry[],
): boolean {
  const starts = lineStarts(file.source.text);
  const isInside = ({ line, column }: Position): boolean => {
    const offset = starts[line - 1] + column - 1;
    return start <= offset && offset < end;
  };
  const governs = (construct: string): boolean =>
    optionFor(construct) in written || (construct === "loop" && "order" in written);
  const reached = coverage.files.get(file.filename);
  const allRan = file.sites
    .filter((site) => isInside(site) && site.status !== "proven" && governs(site.construct))
    .every((site) => reached?.get(keyOf(site)));
  const isUsed = entries.some(
    (entry) =>
      entry.file === file.filename && isInside(entry) && settingFor(entry).option in written,
  );
  return allRan && (!isUsed || Object.values(written).includes("off"));
}
