/** Finds the pins in the source that are no longer needed. */
import {
  type Config,
  inspect,
  loadBabelTwin,
  loadInheritance,
  mayHaveOverrides,
  type Policy,
  type Position,
  positionAfter,
  readSource,
  requestFor,
} from "../../../core/src";
import { type Range, rangeOf, type SourceFile } from "../pins/files";
import type { Planner } from "../pins/planner";
import { isLooser, optionFor, PIN_OPTIONS, settingFor } from "../setting";
import { plural } from "../terminal";
import { type Coverage, keyOf } from "../trial/coverage";
import type { Run, Runner } from "../trial/runner";
import type { TrialPin } from "../trial/trial";
import { Search } from "./search";

/** A comment that loosens. As a trial pin, it sets each option back to what it would be without. */
export interface WrittenPin extends TrialPin, Range {
  file: SourceFile;
  position: Position;
  /** What the comment loosens. */
  written: Partial<Policy>;
}

/** Those in the files that ran, less generated ones, and less those that a migration would write again. */
export function writtenPins(
  ran: Coverage,
  { files, origins }: Planner,
  config: Config,
): WrittenPin[] {
  return [...ran.files.keys()].filter(mayHavePins).flatMap((filename) => {
    const [request, file] = [requestFor(config, filename), files.tryToOpen(filename)];
    if (!request || !file || origins.isGenerated(file)) return [];
    const inspection = inspect(file.source.text, request);
    const marked = loadInheritance()
      .inheritingLoops(file.source.text, inspection, filename)
      .filter(({ sign }) => sign === "marked");
    return inspection.overrides.flatMap(({ holder, outer, inner }) => {
      const isMarked = marked.some(({ site }) =>
        loadBabelTwin().holdersAround(site.path).includes(holder),
      );
      if (isMarked && inner.loops === "inherited" && inner.lookups === outer.lookups) return [];
      const options = PIN_OPTIONS.filter((name) => isLooser(inner[name], outer[name]));
      const pick = (policy: Policy): Partial<Policy> =>
        Object.fromEntries(options.map((name) => [name, policy[name]]));
      const position = positionAfter(file.source.text.slice(0, rangeOf(holder).start));
      const pin = {
        file,
        ...rangeOf(holder),
        position,
        settings: pick(outer),
        written: pick(inner),
      };
      return options.length ? pin : [];
    });
  });
}

function mayHavePins(filename: string): boolean {
  try {
    return mayHaveOverrides(readSource(filename).text);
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
  const run = await runner.run("report", label, { pins });
  const suspects = pins.filter((pin) => isSuspect(pin, run));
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
  { coverage, findings }: Run,
): boolean {
  const inside = file.sites.filter(({ offset }) => start <= offset && offset < end);
  const governs = (construct: string): boolean =>
    optionFor(construct) in written || (construct === "loop" && "order" in written);
  const allRan = inside
    .filter(({ status, construct }) => status !== "proven" && governs(construct))
    .every((site) => coverage.files.get(file.filename)?.get(keyOf(site)));
  const places = new Set(inside.map(keyOf));
  const isUsed = findings
    .filter((entry) => entry.file === file.filename && places.has(keyOf(entry)))
    .some((entry) => settingFor(entry).option in written);
  return allRan && (!isUsed || Object.values(written).includes("off"));
}
