/** Finds the sites of a report's findings in a file as it is now. */
import { type Entry, Fingerprinter, type Site } from "../../../core/src";
import { groupBy } from "../group";

export function siteFinder<Found extends Site>(
  text: string,
  sites: readonly Found[],
): (entry: Entry) => Found | undefined {
  const prints = new Fingerprinter(text);
  const byOffset = groupBy(sites, (site) => prints.offsetOf(site));
  return ({ source, construct }) =>
    byOffset
      .get((source && prints.find(source, byOffset)) ?? -1)
      ?.find((site) => site.construct === construct);
}
