/** The pins that could matter: for each site with findings, each setting that one of them asks for. */
import { type Entry } from "../../../core/src";
import { groupBy } from "../group";
import type { SourceFile, SourceFiles } from "../project/files";
import { rangeOf } from "../pins/holders";
import { type Need, needsAt } from "../pins/needs";
import type { TrialPin } from "../trial/trial";
import { keyOf } from "../trial/coverage";
import { isLooser, spell } from "../setting";
import { withProgress } from "../terminal";

export interface Candidate extends TrialPin {
  file: SourceFile;
  /** Those of the sites in the holder that ask for this setting. */
  needs: Need[];
}

const TEST_FILE = /(^|[/\\])(tests?|specs?|__tests__)[/\\]|\.(test|spec)\.\w+$/;

/** In order of preference. `unplaced` are findings in code that no comment can reach. */
export function candidatesFor(
  entries: readonly Entry[],
  files: SourceFiles,
): { candidates: Candidate[]; unplaced: Entry[] } {
  const candidates: Candidate[] = [];
  const unplaced: Entry[] = [];
  for (const [filename, inFile] of withProgress("Reading", [
    ...groupBy(entries, ({ file }) => file),
  ])) {
    const file = tryToOpen(files, filename);
    const sites = groupBy(file?.sites ?? [], keyOf);
    const needs = [
      ...groupBy(inFile, (entry) => `${keyOf(entry)} ${entry.construct}`).values(),
    ].flatMap((findings) => {
      const site = sites
        .get(keyOf(findings[0]))
        ?.find(({ construct }) => construct === findings[0].construct);
      if (!site) unplaced.push(findings[0]);
      return site ? needsAt(site, findings) : [];
    });
    const alike = groupBy(needs, ({ site, setting }) => `${site.holder.start} ${spell(setting)}`);
    for (const group of file ? alike.values() : []) {
      const [{ site, setting }] = group;
      const settings = { [setting.option]: setting.value };
      candidates.push({
        file: file as SourceFile,
        start: rangeOf(site.holder).start,
        settings,
        needs: group,
      });
    }
  }
  const costs = new Map(candidates.map((each) => [each, costOf(each)]));
  return {
    candidates: candidates.sort((a, b) => (costs.get(a) ?? 0) - (costs.get(b) ?? 0)),
    unplaced,
  };
}

/** A test may have run a file that it wrote and then removed. */
export function tryToOpen(files: SourceFiles, filename: string): SourceFile | undefined {
  try {
    return files.open(filename);
  } catch {
    return undefined;
  }
}

export const keepsGuard = ({ needs }: Candidate): boolean => needs[0].setting.value !== "off";

/** Whether one of `pins` lies around the candidate, and is at least as loose. */
export function isFreedBy(
  pins: readonly Candidate[],
  { file, start, needs: [{ setting }] }: Candidate,
): boolean {
  return pins.some((pin) => {
    const [{ site, setting: given }] = pin.needs;
    const isAround = pin.file === file && pin.start <= start && start < (site.holder.end ?? 0);
    return isAround && given.option === setting.option && !isLooser(setting.value, given.value);
  });
}

/** Best is a pin that keeps a guard, then one in a test, then one that frees no write, then a small one. */
function costOf(candidate: Candidate): number {
  const { file, needs } = candidate;
  const { start, end } = rangeOf(needs[0].site.holder);
  const writes = needs.some(
    ({ site }) => site.construct === "write" || site.construct === "update",
  );
  const isProduct = !TEST_FILE.test(file.filename.slice(process.cwd().length));
  const flaws = [!keepsGuard(candidate), isProduct, writes];
  return (
    flaws.reduce((sum, flaw) => sum * 2 + Number(flaw), 0) +
    (end - start) / (file.source.text.length + 1)
  );
}
