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
  /**
   * This code has no variables of its own: it is a parameter, a class field, or something that Vue
   * moves out of `<script setup>`.
   */
  isDetached: boolean;
  /** It is in a component or a hook, at any depth, where React Compiler takes only some shapes. */
  inComponent: boolean;
  /** `"o k"` for each guarded `for (k in o)` around this code. */
  turns: readonly string[];
}

export interface Context extends Origin, Surroundings {
  readonly settings: Settings;
  readonly keys: ChildKeys;
  readonly references: References;
  readonly roles: Roles;
  readonly temps: Temps;
  /** The sites that need a guard, by their node. */
  readonly sites: ReadonlyMap<t.Node, Site>;
  /** The calls that make a Proxy whose handler goes through the runtime. */
  readonly relayed: ReadonlySet<t.Node>;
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
  const { helpers, isDetached, inComponent, turns } = cx;
  Object.assign(cx, changes);
  const result = walk();
  Object.assign(cx, { helpers, isDetached, inComponent, turns });
  return result;
}
