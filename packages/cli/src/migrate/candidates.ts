/** The pins that could matter: for each site with findings, each setting that one of them asks for. */
import type { Entry } from "../../../core/src";
import { groupBy } from "../group";
import { type Range, rangeOf, type SourceFile, type SourceFiles } from "../pins/files";
import { type Need, needsAt } from "../pins/needs";
import { isLooser, isPlanted, isReliance, type Setting, spell } from "../setting";
import { withProgress } from "../terminal";
import { keyOf } from "../trial/coverage";
import { isTestFile } from "../trial/roles";
import type { TrialPin } from "../trial/trial";
import type { Listed } from "./inventory";

/** One setting for the holder in this range. */
export interface Candidate extends TrialPin, Range {
  file: SourceFile;
  setting: Setting;
  /** Those of the sites in the holder that ask for it. */
  needs: Need[];
}

/** In order of preference. `unplaced` are findings in code that no comment can reach. */
export function candidatesFor(
  entries: readonly Entry[],
  files: SourceFiles,
): { candidates: Candidate[]; unplaced: Entry[] } {
  const [candidates, unplaced]: [Candidate[], Entry[]] = [[], []];
  const placeOf = (at: Pick<Entry, "line" | "column" | "construct">): string =>
    `${keyOf(at)} ${at.construct}`;
  for (const [name, inFile] of withProgress("Reading", [...groupBy(entries, ({ file }) => file)])) {
    const file = files.tryToOpen(name);
    const sites = groupBy(file?.sites ?? [], placeOf);
    const all = [...groupBy(inFile, placeOf)].flatMap(([place, findings]) => {
      const [site] = sites.get(place) ?? [];
      if (!site) unplaced.push(findings[0]);
      return file && site ? needsAt({ file, site }, findings) : [];
    });
    const alike = groupBy(all, ({ site, setting }) => `${site.holder.start} ${spell(setting)}`);
    for (const needs of alike.values()) candidates.push(candidateFor(needs));
  }
  return { candidates: candidates.sort((a, b) => costOf(a) - costOf(b)), unplaced };
}

/** The pins for the loops whose comments say that they inherit, unless a finding asks for the same. */
export function markedLoops(
  listed: readonly Listed[],
  files: SourceFiles,
  chosen: readonly Candidate[],
): Candidate[] {
  const setting = { option: "loops", value: "inherited" } as const;
  const all = listed.flatMap(({ file: name, marked }) => {
    const file = marked.length > 0 ? files.tryToOpen(name) : undefined;
    const places = new Set(marked.map(keyOf));
    const sites = file?.sites.filter((site) => places.has(keyOf(site))) ?? [];
    return sites.flatMap((site) =>
      file ? candidateFor([{ file, site, setting, findings: [] }]) : [],
    );
  });
  return all.filter((pin) => !isFreedBy(chosen, pin));
}

function candidateFor(needs: Need[]): Candidate {
  const [{ file, site, setting }] = needs;
  const settings = { [setting.option]: setting.value };
  return { file, ...rangeOf(site.holder), setting, settings, needs };
}

export const keepsGuard = ({ setting }: Candidate): boolean => setting.value !== "off";

export const relies = ({ findings }: Need): boolean => findings.some(isReliance);

export const meetsPlantedKey = ({ findings }: Need): boolean => findings.some(isPlanted);

/** Whether one of `pins` lies around the candidate, and is at least as loose. */
export function isFreedBy(
  pins: readonly Candidate[],
  { file, start, setting }: Candidate,
): boolean {
  return pins
    .filter((pin) => pin.file === file && pin.start <= start && start < pin.end)
    .some(
      ({ setting: { option, value } }) =>
        option === setting.option && !isLooser(setting.value, value),
    );
}

/** Tests are not the whole program, so what it inherits from its own prototypes is kept working. */
export function precautionsAmong(all: Candidate[], needed: readonly Candidate[]): Candidate[] {
  const isCovered = ({ file, start, setting }: Candidate): boolean =>
    needed.some(
      (pin) => pin.file === file && pin.start === start && setting.option in pin.settings,
    );
  return all.filter((pin) => keepsGuard(pin) && pin.needs.some(relies) && !isCovered(pin));
}

/**
 * Best is a pin that keeps a guard, then one that frees no planted key, then one in a test, then
 * one that frees no write, then a small one.
 */
function costOf(candidate: Candidate): number {
  const { file, needs, start, end } = candidate;
  const writes = needs.some(({ site }) => ["write", "update"].includes(site.construct));
  const isProduct = !isTestFile(file.filename);
  const size = (end - start) / (file.source.text.length + 1);
  const faults = [!keepsGuard(candidate), needs.some(meetsPlantedKey), isProduct, writes];
  return faults.reduce((cost, fault) => 2 * cost + Number(fault), 0) + size;
}
