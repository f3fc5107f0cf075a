/** Chooses the pins to write: those that the tests need, and those that the code shows a reason for. */
import { printable } from "../../../core/src";
import { Stop } from "../failure";
import { isPlanted, spell } from "../setting";
import { complain, plural, shownAt } from "../terminal";
import { listOf } from "../trial/coverage";
import type { Run } from "../trial/runner";
import {
  type Candidate,
  candidatesFor,
  isFreedBy,
  keepsGuard,
  markedLoops,
  meetsPlantedKey,
  precautionsAmong,
} from "./candidates";
import type { Listed } from "./inventory";
import { fail, type Migration } from "./migration";
import { Flaky, Search } from "./search";

export interface Choice {
  /** All that the findings ask for. */
  candidates: Candidate[];
  needed: Candidate[];
  precautions: Candidate[];
  /** With `--only-needed` these are named, and not written. */
  marked: Candidate[];
  /** Those to write. */
  chosen: Candidate[];
}

export async function choosePins(
  migration: Migration,
  { findings }: Run,
  listed: readonly Listed[],
): Promise<Choice> {
  const { flags, runner, planner } = migration;
  const { candidates, unplaced } = candidatesFor(findings, planner.files);
  const passes = async (label: string, pins: Candidate[]): Promise<boolean> =>
    (await runner.run("enforce", `guarded, with ${label}`, { pins })).passed;
  const guarded = (pins: Candidate[]): Promise<boolean> =>
    passes(`${pins.length} of ${plural(candidates.length, "possible pin")}`, pins);
  const tests = { guarded, untouched: () => runner.passesUntouched() };
  const search = new Search(candidates, tests, (pin) => !keepsGuard(pin));
  const needed = await search.needed();
  if (!needed) {
    const places = unplaced.slice(0, 5).map((entry) => shownAt(entry.file, entry));
    const advice = places.length
      ? `No comment can reach the findings at ${places.join(", ")}. Exclude that code.`
      : "See docs/limits.md for what else changes, such as a function that is turned into text.";
    fail(runner, `the command fails when guarded, even with a pin at every finding. ${advice}`);
  }
  if (!flags.allowPlanted)
    refusePlanted(
      candidates.filter((pin) => isFreedBy(needed, pin)),
      migration,
    );

  const precautions = flags.onlyNeeded ? [] : precautionsAmong(candidates, needed);
  const tried = [...needed, ...precautions];
  // A dry run has no last run, which would confirm them.
  if (flags.dryRun && !search.hasPassed(tried) && !(await passes("the pins to write", tried))) {
    throw new Flaky();
  }
  const marked = markedLoops(listed, planner.files, tried);
  return {
    candidates,
    needed,
    precautions,
    marked,
    chosen: flags.onlyNeeded ? tried : [...tried, ...marked],
  };
}

/** A test that expects to read a planted key asserts the very fault that the guards are for. */
function refusePlanted(freed: readonly Candidate[], { planner }: Migration): void {
  const needs = planner.atOrigins(freed.flatMap((pin) => pin.needs).filter(meetsPlantedKey));
  if (needs.length === 0) return;
  for (const { file, site, setting, findings } of needs) {
    const planted = findings.filter(isPlanted);
    const keys = listOf(planted.map(({ key }) => printable(JSON.stringify(key))));
    const owners = listOf(
      planted.map(({ prototype }) => `${printable(prototype) || "Object"}.prototype`),
    );
    complain(
      `${shownAt(file.filename, site)}: the tests need ${spell(setting)} here, where they read ${keys}, planted on ${owners}.`,
    );
  }
  throw new Stop(
    'such a pin also lets in "constructor", "__proto__" and whatever an attacker plants. ' +
      "Change the test, or add --allow-planted to write the pin all the same.",
  );
}
