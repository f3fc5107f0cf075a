/** What the rewrite knows at one point of its walk. */
import type { types as t } from "@babel/core";
import type { Proofs } from "./analysis/proofs";
import type { References } from "./analysis/references";
import type { Site } from "./analysis/sites";
import type { Overrides } from "./comments";
import type { Helpers } from "./emit/helpers";
import type { Temps } from "./emit/temps";
import type { Origin } from "./errors";
import type { Policy, Settings } from "./options";
import type { ChildKeys } from "./syntax";

export interface Context extends Origin {
  readonly settings: Settings;
  readonly keys: ChildKeys;
  readonly references: References;
  readonly proofs: Proofs;
  readonly overrides: Overrides;
  readonly temps: Temps;
  readonly onSite: ((site: Site) => void) | undefined;
  /** The properties of patterns that wait for their pattern to be split. */
  readonly patternSites: Map<t.Node, Site>;
  /** Names whose `export` has moved to the end of the file. */
  readonly movedExports: string[];

  helpers: Helpers;
  policy: Policy;
  holder: t.Node;
  /** A class or a directive makes this code strict, whatever the file turns out to be. */
  strict: boolean;
  /** How many guards this point will end up inside. */
  nesting: number;
  /** Some site needed a guard. */
  changed: boolean;

  /** Rewrites `node`, and returns what takes its place. */
  visit<Given extends t.Node>(node: Given): Given;
  /** Runs `walk` under the override comments before `holder`. */
  under<Result>(holder: t.Node, walk: () => Result): Result;
}
