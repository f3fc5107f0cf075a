/** What the rewrite knows at one point of its walk. */
import type * as t from "@babel/types";
import type { Construct, Policy, Position, Settings } from "../../common/src";
import type { Proofs } from "./analysis/proofs";
import type { References } from "./analysis/references";
import type { Roles } from "./analysis/roles";
import type { Overrides } from "./comments";
import type { Helpers } from "./emit/helpers";
import type { Temps } from "./emit/temps";
import type { Origin } from "./source";
import type { ChildKeys } from "./syntax";

/** A `for...in` loop, or a lookup with a dynamic key. */
export interface Site extends Position {
  construct: Construct;
  status: "guarded" | "proven" | "opted-out";
  policy: Policy;
  /** A comment changed the part of the policy that this construct follows. */
  overridden: boolean;
  /** It is a call of `hasOwnProperty`, `Object.assign` or their kind, and has no dynamic key. */
  isBuiltinCall: boolean;
  /** It is in a function that is turned into text, and runs without the rest of the file. */
  isSentAway: boolean;
  /** Its object or key has an `await` or a `yield`. */
  suspends?: boolean;
  /** The innermost statement, class member or object property around it. */
  holder: t.Node;
}

/** The override comments before one holder, and the policy outside it and inside. */
export interface AppliedComment {
  holder: t.Node;
  outer: Policy;
  inner: Policy;
}

/** What holds for one part of the file, and changes back after it. */
interface Surroundings {
  helpers: Helpers;
  /** Another compiler works this code out, and it is never shipped. */
  atBuildTime: boolean;
  /** Vue moves the defaults of this pattern out of `<script setup>`. */
  movesDefaults: boolean;
  /** React Compiler may split this code up and cache the parts: it is a component's or a hook's own. */
  isMemoised: boolean;
  /** It is in a component or a hook, at any depth. React Compiler gives up on one with a `var`. */
  inComponent: boolean;
}

export interface Context extends Origin, Surroundings {
  readonly settings: Settings;
  readonly keys: ChildKeys;
  readonly references: References;
  readonly proofs: Proofs;
  readonly roles: Roles;
  readonly overrides: Overrides;
  readonly temps: Temps;
  /** By the offset of their holder. They win over comments. */
  readonly pins: ReadonlyMap<number | null | undefined, Partial<Policy>>;
  readonly onSite: ((site: Site) => void) | undefined;
  readonly onComment: ((comment: AppliedComment) => void) | undefined;
  /** The properties of patterns that wait for their pattern to be split. */
  readonly patternSites: Map<t.Node, Site>;
  /** Names whose `export` has moved to the end of the file. */
  readonly movedExports: string[];
  /** Variables with StyleX styles that a guard is given. StyleX would drop them as unused. */
  readonly guardedStyles: Set<string>;
  /** The statements that stand for nothing in the source. */
  readonly added: t.Statement[];
  /** A directive makes a worklet of each outermost function. */
  readonly isWorkletFile: boolean;

  policy: Policy;
  holder: t.Node;
  /** How many guards this point will end up inside. */
  nesting: number;
  /** How many times `await` or `yield` has stood in this function so far. */
  suspensions: number;
  /** The sites that have needed a guard so far. */
  readonly guarded: Site[];

  /** Rewrites `node`, and returns what takes its place. */
  visit<Given extends t.Node>(node: Given): Given;
  /** Runs `walk` under the override comments before `holder`. */
  under<Result>(holder: t.Node, walk: () => Result): Result;
}

export function within<Result>(
  cx: Context,
  changes: Partial<Surroundings>,
  walk: () => Result,
): Result {
  const { helpers, atBuildTime, movesDefaults, isMemoised, inComponent } = cx;
  Object.assign(cx, changes);
  const result = walk();
  Object.assign(cx, { helpers, atBuildTime, movesDefaults, isMemoised, inComponent });
  return result;
}
