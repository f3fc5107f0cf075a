/** What `fix` is asked for, and what it has to tell. */
import type { Entry, Site } from "../../../core/src";
import { groupBy } from "../group";
import type { Remark } from "./files";
import type { Plan, Wish } from "./mend";

export interface Outcome {
  mended: Remark[];
  left: Remark[];
  /** Files that could not be worked on at all. */
  problems: string[];
}

/** The sites that saw a built-in key, in the order in which they first did. */
export function wishesIn(
  entries: readonly Entry[],
  siteOf: (entry: Entry) => Site | undefined,
): Wish[] {
  const bySite = groupBy(entries, siteOf);
  const sites = new Set(entries.filter(({ supplier }) => supplier === "builtin").map(siteOf));
  return [...sites].flatMap((site) => (site ? { site, findings: bySite.get(site) ?? [] } : []));
}

export function record(outcome: Outcome, file: string, { mended, left }: Plan): void {
  const remark = ({ line, column }: Site, text: string): Remark => ({ file, line, column, text });
  outcome.mended.push(...mended.map(({ site, how }) => remark(site, how)));
  outcome.left.push(...left.map(({ site, reason }) => remark(site, reason)));
}
