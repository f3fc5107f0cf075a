/**
 * Gives a site its policy, and says what set it. Each of these wins over those before it: the
 * config, comments, the pins of a trial, the pins that ownkey ships, and ownkey-pins.json.
 */
import type { PolicySource, Site } from "../../../babel-plugin/src";
import { type FileOptions, type Pin, type Settings, withDefaults } from "../../../common/src";
import { asSiteSettings, type Dependency, pinnedSites } from "../dependencies/sites";
import { pinsFor, type Trial } from "../report/trial";

export interface PolicyRequest {
  /** Absolute. */
  filename: string;
  options: FileOptions;
  /** What `ownkey migrate` or `ownkey fix` is trying out. */
  trial?: Trial;
  dependency?: Dependency;
}

/** `"pin"` is one in ownkey-pins.json, and `"ownkey"` one that ownkey ships. */
export type SetBy = "config" | "comment" | "trial" | "ownkey" | "pin";

/** All that a twin is told of a file's policies. It reads the comments itself. */
export interface Policies {
  settings: Settings;
  /** Those of a trial, which only the Babel twin takes. */
  pins: readonly Pin[];
  /** What set the option that governs a site, `loops` or `lookups`. */
  setBy(site: Site): SetBy;
}

const BY_SOURCE: Partial<Record<PolicySource, SetBy>> = {
  "file-comment": "comment",
  comment: "comment",
  pin: "trial",
};

export function policiesFor(text: string, request: PolicyRequest): Policies {
  const pinned = pinnedSites(text, request);
  return {
    settings: withDefaults(request.options, pinned.map(asSiteSettings)),
    pins: pinsFor(text, request.trial),
    setBy({ line, column, construct, sources }) {
      const option = construct === "loop" ? "loops" : "lookups";
      const pin = pinned.findLast(
        (each) => each.line === line && each.column === column && option in each.settings,
      );
      if (pin) return pin.isShipped ? "ownkey" : "pin";
      return BY_SOURCE[sources[option]] ?? "config";
    },
  };
}

/** False only for text that has no ownkey comment. It needs no parser. */
export const mayHaveOverrides = (text: string): boolean =>
  /\/[/*][\s*]*ownkey[\w-]*\s*:/.test(text);
