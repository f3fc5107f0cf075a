/**
 * A guard makes the tree deeper, and hosts recurse over it. Past a limit that every host can take,
 * a clear refusal beats a stack overflow in a later pass.
 */
import { errorAt } from "../../common/src";
import type { Site } from "./analysis/sites";
import type { Context } from "./context";

const MAX_NESTING = 100;

/** Walks code that will end up inside the guard of `site`. */
export function deeper<Result>(cx: Context, site: Site, walk: () => Result): Result {
  if (++cx.nesting > MAX_NESTING) {
    const cause =
      `more than ${MAX_NESTING} guarded lookups are nested here. ` +
      'Split the expression, or put "// ownkey: off" before its statement.';
    throw errorAt(cx.filename, site, cause);
  }
  const result = walk();
  cx.nesting--;
  return result;
}
