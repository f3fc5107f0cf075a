/**
 * Sites in well-known packages that need no guard and break with one. Each gets the key of a Proxy's
 * trap through other functions, so the key was judged where the Proxy was used. The patterns hold
 * for each of a package's builds, minified ones too. They apply where a pattern selects the package.
 */
import type { Policy } from "../../../common/src";

export interface KnownSites {
  /** Each match ends where a site's key starts. */
  pattern: RegExp;
  settings: Partial<Policy>;
}

export const KNOWN_SITES = new Map<unknown, KnownSites>([
  [
    // `draft.constructor` asks `key in base` before it looks at the prototype. A test alone reaches
    // no prototype, and Immer's reads and writes stay guarded.
    "immer",
    { pattern: /(?<![\w$])(?=[\w$]+\s+in\s)/g, settings: { lookups: "off" } },
  ],
  [
    // `observable({}).constructor` ends in `this.target_[key]`, in the method `get_`. MobX's public
    // `get` calls that only for a key that passes a guarded `in`.
    "mobx",
    {
      pattern:
        /trackingDerivation\s*&&\s*![\w$]+\(this\.([\w$]+),\s*([\w$]+)\)[^[]{0,200}this\.\1\[(?=\2\])/g,
      settings: { lookups: "off" },
    },
  ],
]);
