/** What core tells a twin when it runs one directly, and what the twin tells it in return. */
import type { Policy } from "./options";
import type { Position } from "./text";

export const RUNTIME = "ownkey/runtime";

export const CONSTRUCTS = ["loop", "read", "call", "in", "destructure", "write", "update"] as const;
export type Construct = (typeof CONSTRUCTS)[number];

/**
 * How a file gets its helpers. With "unbound" it only uses their names, and the caller must add
 * the declarations. With "global" the Node hook has declared them, once for all files.
 */
export type Loader = "import" | "require" | "unbound" | "global" | "inline";

/** What the names of those helpers start with. No file is ever given this prefix for its own. */
export const GLOBAL_PREFIX = "_ownkey0_";

export interface GuardedSite extends Position {
  construct: Construct;
}

/** What a twin did to a file. */
export interface Outcome {
  /** The sites that got a guard. With none, the file is unchanged. */
  sites: GuardedSite[];
  /** The names of the helpers that the file's own code calls. */
  helpers: string[];
  loader: Loader;
  /** The file knows each helper by its name with this before it. */
  prefix: string;
}

/** Settings for the statement, class member or object property that starts at an offset. */
export interface Pin {
  start: number;
  settings: Partial<Policy>;
}
