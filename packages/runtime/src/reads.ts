/**
 * Reads, calls and `in`.
 *
 *     o[k](x)  ->  guard(o, k)[key()](x)
 *
 * The access stays at the site, so `this`, errors and the engine's inline caches do too. No code
 * runs between `guard` and `key`, so one variable can carry the coerced key for every site.
 */
import { isObject, isPresent, table, type Table } from "./builtins";
import { isHidden, toKey, type Lookups } from "./rules";

var pending: unknown;

/** The object to read `key()` from: an empty one if the key is hidden. */
export function guard(object: unknown, name: unknown, lookups?: Lookups): unknown {
  if (typeof name !== "number") {
    if (typeof name !== "string" && isPresent(object)) name = toKey(name);
    if (isHidden(object, name as PropertyKey, lookups)) object = table();
  }
  pending = name;
  return object;
}

/** The key that goes with the object that a helper has just returned. */
export function key(): PropertyKey {
  return pending as PropertyKey;
}

/** Returns `object`, and makes `name` the key that goes with it. */
export function withKey(object: unknown, name: unknown): unknown {
  pending = name;
  return object;
}

/** Throws the engine's error for a plain link of an optional chain whose object is missing. */
export function required(object: unknown): unknown {
  return isPresent(object) ? object : (object as Table)[key()];
}

/** `name in object` */
export function contains(name: unknown, object: unknown, lookups?: Lookups): boolean {
  if (typeof name !== "string" && typeof name !== "number" && isObject(object)) name = toKey(name);
  return (
    (name as PropertyKey) in (object as object) && !isHidden(object, name as PropertyKey, lookups)
  );
}
