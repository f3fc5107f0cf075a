/** Turns a report's reliances on one file into what its sites need. */
import { type Entry, Fingerprinter } from "../../../core/src";
import { groupBy } from "../group";
import { type Need, needsAt } from "../pins/needs";
import type { SourceFile } from "../project/files";
import { siteFinder } from "../project/locate";

const CHANGED = "the source has changed since the report.";
const UNKNOWN = "the report has no hash of the source, which was saved or removed during the run.";
const NO_SITE = "there is no such site here. Another compiler may have rewritten the file first.";

export function needsIn(
  { source: { text }, sites }: SourceFile,
  entries: readonly Entry[],
): { needs: Need[]; refusals: { entry: Entry; reason: string }[] } {
  const [prints, siteOf] = [new Fingerprinter(text), siteFinder(text, sites)];
  // What a later run saw of the present file replaces what earlier runs saw of an older one.
  const isCurrent = ({ source }: Entry): boolean => !!source && prints.isSameFile(source);
  const hasCurrent = entries.some(isCurrent);
  const keyOf = ({ line, column, construct, source }: Entry): string =>
    [line, column, construct, source?.hash].join();

  const [needs, refusals]: [Need[], { entry: Entry; reason: string }[]] = [[], []];
  for (const findings of groupBy(entries, keyOf).values()) {
    const [entry] = findings;
    const site = siteOf(entry);
    if (site) needs.push(...needsAt(site, findings));
    else if (isCurrent(entry)) refusals.push({ entry, reason: NO_SITE });
    else if (!hasCurrent) refusals.push({ entry, reason: entry.source ? CHANGED : UNKNOWN });
  }
  return { needs, refusals };
}
