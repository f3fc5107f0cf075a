/** Audits some files, and adds to each finding what their comments and their config say of it. */
import { withDefaults } from "../../../common/src";
import { audit } from "../audit";
import type { AuditRule, AuditFinding } from "../audit/finding";
import type { InspectedSite } from "../compile/inspect";
import type { Acceptance } from "./accept";
import { isPage, type Reading } from "./reading";

/** What the config means for a finding. It predicts a build, and has seen none. */
export const COVER_TEXTS = {
  guards: "A build with this config would guard it.",
  none: "There is no ownkey.config.json. A build with ownkey would guard it.",
  "opts-out": "A comment, a pin or an option leaves it open.",
  reports: "It is in report mode, which guards nothing.",
  "leaves-out": 'The config does not select this file. See "include", "exclude" and "packages".',
  page: "It is in an HTML page, which only Vite's plugin guards.",
} as const;

export type Cover = keyof typeof COVER_TEXTS;

/** Whether the harm can be done even in a build with ownkey. */
export const isOpen = (cover: Cover): boolean => cover !== "guards" && cover !== "none";

export interface Assessed extends AuditFinding {
  cover: Cover;
  accepted: Acceptance | undefined;
}

/** The findings in `readings`. `context` has other files that they import. */
export function assess(
  readings: readonly Reading[],
  context: readonly Reading[],
  rules?: readonly AuditRule[],
): Assessed[] {
  const wanted = new Set(readings.map(({ filename }) => filename));
  const all = [...readings, ...context];
  const byName = new Map(all.map((each) => [each.filename, each]));
  const readingOf = (file: string): Reading => byName.get(file) as Reading;

  return audit(all, { rules })
    .filter(({ file }) => wanted.has(file))
    .map((finding) => {
      const { rule, sites, read, write } = finding;
      const covers = sites.map(({ file, site }) => coverOf(readingOf(file), site, rule));
      const [accepted] = [finding, read ?? [], write ?? []]
        .flat()
        .flatMap(
          ({ file, start }) =>
            readingOf(file).acceptances.findLast(
              ({ rules, range }) => rules.includes(rule) && range[0] <= start && start < range[1],
            ) ?? [],
        );
      return { ...finding, cover: covers.find(isOpen) ?? covers[0], accepted };
    });
}

function coverOf(reading: Reading, site: InspectedSite, rule: AuditRule): Cover {
  if (!reading.isSelected) return "leaves-out";
  // "minimal" closes the ways to a prototype, but a table still has a "toString".
  const isTooLight = rule === "dictionary" && site.policy.lookups === "minimal";
  if (site.status === "opted-out" || isTooLight) return "opts-out";
  if (withDefaults(reading.request.options).mode === "report") return "reports";
  if (isPage(reading.filename)) return "page";
  return reading.config?.file === undefined ? "none" : "guards";
}
