/** What a site needs in order to keep working. */
import type { Finding, Site } from "../../../core/src";
import { groupBy } from "../group";
import { type Setting, settingFor, spell } from "../setting";

/** A setting that a site needs, and the findings that show it. */
export interface Need {
  site: Site;
  setting: Setting;
  findings: Finding[];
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
