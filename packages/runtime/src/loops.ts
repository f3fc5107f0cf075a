/**
 * `for...in`.
 *
 *     for (const k in keysOf(o)(o)) {
 *       if (!owns(o, k)) continue;
 *
 * The loop runs over the object itself where the engine would visit the right keys, and over a
 * snapshot of its keys elsewhere. The test skips a key that has been deleted meanwhile.
 */
import { tellSkipped } from "./blocked";
import {
  builtins,
  hasOwn,
  isPresent,
  nativeProxy,
  objectClass,
  parentOf,
  table,
  type Table,
} from "./builtins";
import { isObjectPrototype, owns, supplier } from "./rules";

export type Sort = (names: string[]) => string[];
type KeySource = (object: unknown) => unknown;

/** Until this is set, in an import cycle, loops take a snapshot. */
var exactEngine = probeEngine();
/** Recent snapshots, by a hash of their keys. No loop changes one, so loops can share it. */
var snapshots: Table<[names: string[], snapshot: object]> | undefined;

/**
 * Returns the function that gives the loop its subject. The loop calls it, and not this helper,
 * because V8 remembers what each call site has called. At a site that only ever got `itself`, it
 * knows that the loop is over `object`, and drops the own-key tests inside the loop. It
 * does not if this function is small enough to be inlined first, so keep it in one piece.
 */
export function keysOf(object: unknown, snapshot?: KeySource): KeySource {
  var slow = snapshot || ownSnapshot;
  if (!exactEngine || !object) return slow;
  try {
    var prototype = parentOf(object);
    // A native loop throws on a Wasm GC object, which has no prototype and cannot be extended.
    if (!prototype) return objectClass.isExtensible(object) ? itself : slow;
    // If a prototype has an enumerable key and the body adds an own key of that name, a native loop
    // visits it.
    for (var name in prototype) if (typeof name === "string") return slow;
  } catch (_wasmPrototype) {
    return slow;
  }
  return itself;
}

export function itself(object: unknown): unknown {
  return object;
}

/** The keys for `loops: "own"`. */
export function ownSnapshot(object: unknown, sort?: Sort): object {
  return enumerating(tellSkipped(object, listKeys(object, sort)));
}

/** The keys for `loops: "inherited"`. */
export function inheritedSnapshot(object: unknown, sort?: Sort): object {
  return enumerating(tellSkipped(object, listInherited(object, sort)));
}

/** An object over which `for...in` visits `names`, in their order. */
function enumerating(names: string[]): object {
  var count = names.length;
  if (!count || count > 32) return makeSnapshot(names);
  var known = snapshots || (snapshots = table());
  var hash = (count * 11 + names[0].length * 5 + names[count - 1].length) & 63;
  var entry = known[hash];
  if (!entry || !areEqual(entry[0], names)) entry = known[hash] = [names, makeSnapshot(names)];
  return entry[1];
}

function makeSnapshot(names: string[]): object {
  var copy = table();
  var hasIndex = false;
  for (var index = 0; index < names.length; index++) {
    copy[names[index]] = 0;
    hasIndex = hasIndex || names[index] < ":";
  }
  // An ordinary object lists keys such as "1" first, wherever they stand in `names`.
  var ProxyClass = hasIndex && !areEqual(builtins().keys(copy), names) && nativeProxy();
  if (!ProxyClass) return copy;
  var traps = table();
  traps.ownKeys = function () {
    return names;
  };
  return new ProxyClass(copy, traps);
}

function areEqual(left: string[], right: string[]): boolean {
  var index = left.length;
  if (index !== right.length) return false;
  while (index--) if (left[index] !== right[index]) return false;
  return true;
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

export function listInherited(object: unknown, sort?: Sort): string[] {
  var names = listKeys(object, sort);
  var prototype = isPresent(object) && builtins().parent(builtins().Object(object));
  for (; prototype; prototype = builtins().parent(prototype)) {
    if (!isBuiltinPrototype(prototype)) names = names.concat(suppliedKeys(prototype, object, sort));
  }
  return names;
}

function suppliedKeys(prototype: object, object: unknown, sort?: Sort): string[] {
  return listKeys(prototype, sort).filter(function (name) {
    return !owns(object, name) && supplier(object, name) === prototype;
  });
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
