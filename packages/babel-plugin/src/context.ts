/** What the rewrite knows at one point of its walk. */
import type * as t from "@babel/types";
import type { Settings } from "../../common/src";
import type { References } from "./analysis/references";
import type { Roles } from "./analysis/roles";
import type { Site } from "./analysis/sites";
import type { Helpers } from "./emit/helpers";
import type { Temps } from "./emit/temps";
import type { Origin } from "./source";
import type { ChildKeys } from "./syntax";

/** What holds for one part of the file, and changes back after it. */
interface Surroundings {
  helpers: Helpers;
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
  readonly roles: Roles;
  readonly temps: Temps;
  /** The sites that need a guard, by their node. */
  readonly sites: ReadonlyMap<t.Node, Site>;
  /** Those nodes, and all that they are inside. The walk enters no others. */
  readonly affected: ReadonlySet<t.Node>;
  /** Names whose `export` has moved to the end of the file. */
  readonly movedExports: string[];
  /** The statements that stand for nothing in the source. */
  readonly added: t.Statement[];

  /** How many guards this point will end up inside. */
  nesting: number;

  /** Rewrites `node`, and returns what takes its place. */
  visit<Given extends t.Node>(node: Given): Given;
}

export function within<Result>(
  cx: Context,
  changes: Partial<Surroundings>,
  walk: () => Result,
): Result {
  const { helpers, movesDefaults, isMemoised, inComponent } = cx;
  Object.assign(cx, changes);
  const result = walk();
  Object.assign(cx, { helpers, movesDefaults, isMemoised, inComponent });
  return result;
}
