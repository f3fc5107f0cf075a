/** Finds the sites of a report's reliances in a file as it is now. */
import { type Entry, Essence, type Finding, type Site } from "../../../core/src";
import { groupBy } from "../group";
import { settingFor, spell } from "../setting";
import type { SourceFile } from "./files";
import type { Need } from "./plan";

export interface Refusal {
  entry: Entry;
  reason: string;
}

export interface Located {
  needs: Need[];
  refusals: Refusal[];
}

/** `entries` are the file's reliances, oldest first. */
export function locate(
  { source: { text }, sites }: SourceFile,
  entries: readonly Entry[],
): Located {
  const essence = new Essence(text);
  const byOffset = groupBy(sites, (site) => essence.offsetOf(site));
  const needs: Need[] = [];
  const refusals: Refusal[] = [];
  // What a later run saw of the present file replaces what earlier runs saw of an older one.
  const isCurrent = ({ source }: Entry): boolean =>
    source !== undefined && essence.isSameFile(source);
  const hasCurrent = entries.some(isCurrent);

  const keyOf = ({ line, column, construct, source }: Entry): string =>
    [line, column, construct, source?.hash].join();
  for (const findings of groupBy(entries, keyOf).values()) {
    const [entry] = findings;
    const offset = entry.source && essence.find(entry.source, byOffset);
    const site = byOffset.get(offset ?? -1)?.find(({ construct }) => construct === entry.construct);
    if (!site) {
      if (isCurrent(entry)) refusals.push({ entry, reason: NO_SITE });
      else if (!hasCurrent) refusals.push({ entry, reason: entry.source ? CHANGED : UNKNOWN });
      continue;
    }
    needs.push(...needsAt(site, findings));
  }
  return { needs, refusals };
}

/** One need for each setting that some finding at the site asks for. */
export function needsAt(site: Site, all: readonly Finding[]): Need[] {
  const groups = groupBy(all, (finding) => spell(settingFor(finding, site)));
  return [...groups.values()].map((findings) => ({
    site,
    setting: settingFor(findings[0], site),
    findings,
  }));
}

const CHANGED = "the source has changed since the report.";
const UNKNOWN = "the report has no hash of the source, which was saved or removed during the run.";
const NO_SITE = "there is no such site here. Another compiler may have rewritten the file first.";
