/** What a site needs in order to keep working, and why. */
import type { Finding, InspectedSite } from "../../../core/src";
import { groupBy } from "../group";
import { type Setting, settingFor, spell } from "../setting";
import type { SourceFile } from "./files";

const LONGEST = 24;

export interface Place {
  file: SourceFile;
  site: InspectedSite;
}

/** A setting that a site needs, and the findings that show it. None if its author has said so. */
export interface Need extends Place {
  setting: Setting;
  findings: Finding[];
}

/** One need for each setting that some finding at the site asks for. */
export function needsAt({ file, site }: Place, all: readonly Finding[]): Need[] {
  const groups = [...groupBy(all, (finding) => spell(settingFor(finding, site))).values()];
  return groups.map((findings) => ({
    file,
    site,
    setting: settingFor(findings[0], site),
    findings,
  }));
}

/**
 * What a pin says after `--`, such as `reads "theme" and 2 more from Settings.prototype`. Core's
 * fingerprint.ts must know every form of it.
 */
export function reasonFor(findings: readonly Finding[]): string {
  if (findings.length === 0) return "guard-for-in is off for this loop";
  const [{ construct, key, supplier, prototype }] = findings;
  const others = new Set(findings.map((each) => each.key)).size - 1;
  const verb = construct === "write" ? "writes" : "reads";
  const owner = prototype ? `${inert(prototype, /[^\w$]/g)}.prototype` : "a prototype";
  const origin = supplier === "order" ? "in creation order" : `from ${owner}`;
  return `${verb} "${inert(key, /[^\w$ .:-]/g)}"${others ? ` and ${others} more` : ""} ${origin}`;
}

/**
 * Keys are data. Only plain characters stay, so none can end the comment or a `<script>`, or be
 * a pragma such as `@jsx`. The result is ASCII, which fits a file in any encoding.
 */
function inert(text: string, unsafe: RegExp): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  let result = "";
  for (const character of text) {
    const next = character.replace(unsafe, escape);
    if (result.length + next.length > LONGEST) return `${result}...`;
    result += next;
  }
  return result;
}
