/**
 * `for...in`.
 *
 *     for (k in (c = ownKeys(o)) ? c.laps : o)
 *       if (owns(o, c ? (k = next(c)) : k)) ...
 *
 * Where the engine's own loop visits the right keys there is no cursor, and the loop keeps the
 * engine's fast path. Elsewhere the keys come from a snapshot, and the loop only counts turns.
 */
import { builtins, hasOwn, isPresent, table, type Table } from "./builtins";
import { isObjectPrototype, owns, supplier } from "./rules";

interface Cursor {
  names: string[];
  index: number;
  /** Has at least as many enumerable keys as there are names. */
  laps: object;
}

type Sort = (names: string[]) => string[];

var exactEngine: boolean | undefined;
var lapsBySize: Table<object> | undefined;

/** The cursor for `loops: "own"`, or null if none is needed. */
export function ownKeys(object: unknown, sort?: Sort): Cursor | null {
  return !sort && loopsNatively(object) ? null : cursor(listKeys(object, sort));
}

/** The cursor for `loops: "inherited"`, or null if none is needed. */
export function inheritedKeys(object: unknown, sort?: Sort): Cursor | null {
  if (!sort && loopsNatively(object)) return null;
  var names = listKeys(object, sort);
  var prototype = isPresent(object) && builtins().parent(builtins().Object(object));
  for (; prototype; prototype = builtins().parent(prototype)) {
    if (!isBuiltinPrototype(prototype)) names = names.concat(suppliedKeys(prototype, object, sort));
  }
  return cursor(names);
}

/** The next key of the snapshot. Planted keys can add laps, and those get `undefined`. */
export function next(from: Cursor): string | undefined {
  return from.index < from.names.length ? from.names[from.index++] : undefined;
}

/** Whether a loop under `loops: "inherited"` visits `name` now. */
export function reaches(object: unknown, name: unknown): boolean {
  if (owns(object, name)) return true;
  var prototype = typeof name === "string" && isPresent(object) && supplier(object, name);
  return !!prototype && !isBuiltinPrototype(prototype);
}

/** Array indices ascending, then by code unit. */
export function sortKeys(names: string[]): string[] {
  return names.sort(function (left, right) {
    return indexRank(left) - indexRank(right) || (left < right ? -1 : 1);
  });
}

/** The value of an array index; one more than the largest for any other key. */
function indexRank(name: string): number {
  return "" + (+name >>> 0) === name ? +name : 4294967295;
}

/** `Object.prototype` or `Array.prototype`, of any realm. */
export function isBuiltinPrototype(object: object): boolean {
  var parent = builtins().parent(object);
  return parent
    ? hasOwn(object, "concat") &&
        ([].constructor as ArrayConstructor).isArray(object) &&
        isObjectPrototype(parent)
    : isObjectPrototype(object);
}

export function listKeys(object: unknown, sort?: Sort): string[] {
  var names = builtins().keys(builtins().Object(object));
  return sort ? sort(names) : names;
}

function suppliedKeys(prototype: object, object: unknown, sort?: Sort): string[] {
  return listKeys(prototype, sort).filter(function (name) {
    return !owns(object, name) && supplier(object, name) === prototype;
  });
}

function loopsNatively(object: unknown): boolean {
  if (exactEngine === undefined) exactEngine = probeEngine();
  // A native loop throws on a Wasm GC object, which has no prototype.
  // Not `typeof`: lowered to ES5, its test for "object" reads the value's `constructor`.
  var prototype = exactEngine && object instanceof builtins().Object && builtins().parent(object);
  if (!prototype) return false;
  // With an inherited key in its list, the loop would visit an own one of that name added later.
  try {
    for (var name in prototype) return typeof name !== "string";
  } catch (_wasmPrototype) {
    return false;
  }
  return true;
}

/** JavaScriptCore skips a key made non-enumerable, and SpiderMonkey one deleted and re-added. */
function probeEngine(): boolean {
  var probe: Table = { a: 0, b: 0, c: 0 };
  var hide = table();
  var visited = "";
  hide.enumerable = false;
  for (var name in probe) {
    if (!visited) {
      builtins().Object.defineProperty(probe, "b", hide);
      delete probe.c;
      probe.c = 0;
    }
    if (owns(probe, name)) visited += name;
  }
  return visited === "abc";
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
