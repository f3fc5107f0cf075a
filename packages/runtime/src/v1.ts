/**
 * The helpers that code compiled by ownkey 0.1 calls, and that today's output does not. Their names
 * and behaviour are fixed. They are built into a file of their own, which new bundles leave out.
 *
 *     o[k]       ->  guard(o, k)[key()]
 *     o[k] = v   ->  o[writeKey(o, k)] = v
 *     o[k] += v  ->  slot(o, k, write)[key()] += v
 *     for (k in o)  ->  for (k in (c = ownKeys(o)) ? c.laps : o) if (owns(o, c ? (k = next(c)) : k))
 */
import { tell, tellSkipped } from "./blocked";
import {
  builtins,
  defineAccessor,
  defineValue,
  isObject,
  isPresent,
  table,
  type Table,
} from "./builtins";
import type { Site } from "./findings";
import { itself, keysOf, listInherited, listKeys, type Sort } from "./loops";
import { isIn, keyOnDemand } from "./lookups";
import { isHidden, refusesWrite, toKey, type Lookups } from "./rules";
import { checkSite, watchedKey, watchIsIn, watchKey, watchOrder } from "./watch";

type Write = (object: unknown, name: unknown, value: unknown) => void;

interface Cursor {
  names: string[];
  index: number;
  /** Has at least as many enumerable keys as there are names. */
  laps: object;
}

var pending: unknown;
var lapsBySize: Table<object> | undefined;

/** The object to read `key()` from: an empty one if the key is hidden. */
export function guard(object: unknown, name: unknown, lookups?: Lookups): unknown {
  if (typeof name !== "number") {
    if (typeof name !== "string" && isPresent(object)) name = toKey(name);
    if (isHidden(object, name as PropertyKey, lookups)) {
      tell("read", name as string);
      object = table();
    }
  }
  pending = name;
  return object;
}

/** The key that goes with the object that a helper has just returned. */
export function key(): PropertyKey {
  return pending as PropertyKey;
}

/** Returns `object`, and makes `name` the key that goes with it. */
function withKey(object: unknown, name: unknown): unknown {
  pending = name;
  return object;
}

/** Throws the engine's error for a plain link of an optional chain whose object is missing. */
export function required(object: unknown): unknown {
  return isPresent(object) ? object : (object as Table)[key()];
}

export function contains(name: unknown, object: unknown, lookups?: Lookups): boolean {
  return isIn(name, object, lookups);
}

/** A key that writes to `object` as `name` does, but never changes its prototype. */
export function writeKey(object: unknown, name: unknown, lookups?: Lookups): unknown {
  // The engine refuses this write, since a function's `length` is read-only.
  if (refusesWrite(object, name))
    return tell("write", typeof name === "string" ? name : "") || "length";
  return typeof name === "number" ||
    (typeof name === "string" ? name !== "__proto__" : !isObject(name))
    ? name
    : lateKey(object, name, lookups);
}

/**
 * The engine coerces this key just before it writes, after the right-hand side. That is the
 * moment to give the object an own `__proto__` for the write to land on.
 */
function lateKey(object: unknown, name: unknown, lookups: Lookups): object {
  return keyOnDemand(function () {
    var coerced = toKey(name);
    if (coerced !== "__proto__" || !isHidden(object, coerced, lookups)) return coerced;
    tell("write", coerced);
    // Where no key can be added, any new one fails as this write must.
    if (!isObject(object) || !builtins().Object.isExtensible(object)) return "'__proto__'";
    defineValue(object, coerced, undefined);
    return coerced;
  });
}

/** The object on which to read and then write `key()`. */
export function slot(object: unknown, name: unknown, write: Write, lookups?: Lookups): unknown {
  var source = guard(object, name, lookups);
  if (refusesWrite(object, name)) return standIn(source as Table, object, key(), write, lookups);
  // An own `__proto__` needs the stand-in too: the right-hand side may delete it.
  return typeof name === "number" || !source || (source === object && key() !== "__proto__")
    ? source
    : standIn(source as Table, object, key(), write, lookups);
}

function standIn(
  source: Table,
  target: unknown,
  name: PropertyKey,
  write: Write,
  lookups: Lookups,
): unknown {
  var holder = table();
  defineAccessor(
    holder,
    name,
    function () {
      return source[name];
    },
    function (value) {
      write(target, writeKey(target, name, lookups), value);
    },
  );
  return withKey(holder, name);
}

/** The cursor for `loops: "own"`, or null if none is needed. */
export function ownKeys(object: unknown, sort?: Sort): Cursor | null {
  return !sort && keysOf(object) === itself
    ? null
    : cursor(tellSkipped(object, listKeys(object, sort)));
}

/** The cursor for `loops: "inherited"`, or null if none is needed. */
export function inheritedKeys(object: unknown, sort?: Sort): Cursor | null {
  return !sort && keysOf(object) === itself
    ? null
    : cursor(tellSkipped(object, listInherited(object, sort)));
}

/** The next key of the snapshot. Planted keys can add laps, and those get `undefined`. */
export function next(from: Cursor): string | undefined {
  return from.index < from.names.length ? from.names[from.index++] : undefined;
}

/** Engines enumerate a small object far faster than an array, so short lists borrow one. */
function cursor(names: string[]): Cursor {
  var size = names.length;
  var known = lapsBySize || (lapsBySize = table());
  var laps = size > 16 ? names : known[size];
  if (!laps) {
    laps = known[size] = {};
    while (size--) (laps as Table)["_" + size] = 0;
  }
  return { names: names, index: 0, laps: laps };
}

/** Stands where `guard` would, and always returns `object`. */
export function watch(object: unknown, name: unknown, site: Site): unknown {
  if (typeof name === "number" || !isPresent(object)) return withKey(object, name);
  if (!isObject(name)) {
    checkSite(object, toKey(name), site);
    return withKey(object, name);
  }
  return withKey(object, watchedKey(object, name, site));
}

export function watchIn(name: unknown, object: object, site: Site): boolean {
  return watchIsIn(name, object, site);
}

export function watchLoop(object: unknown, site: Site): unknown {
  return watchOrder(object, site);
}

export function watchTurn(object: unknown, name: string, site: Site): void {
  watchKey(object, name, site);
}
