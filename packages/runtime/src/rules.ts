/** When a key is hidden, and when a write is refused. */
import {
  builtins,
  describe,
  hasOwn,
  isObject,
  isPresent,
  objectClass,
  objectRoot,
  ownSymbols,
  ownTest,
  sourceOf,
  table,
} from "./builtins";
import { isPassedOn } from "./traps";

/** The `lookups` option as compiled code passes it: nothing stands for "inherited". */
export type Lookups = "own" | "minimal" | undefined;

/** Coerces a key, once. Numbers, bigints and symbols stay as they are. */
export function toKey(value: unknown): PropertyKey {
  if (typeof value === "string") return value;
  if (!isPresent(value) || value === !!value) return "" + value;
  if (!isObject(value)) return value as PropertyKey;
  // `String(value)` would throw if `value` turns into a symbol, so it is used as a key and read
  // back.
  var probe = table();
  probe[value as unknown as PropertyKey] = 0;
  return builtins().keys(probe).length
    ? builtins().keys(probe)[0]
    : builtins().Object.getOwnPropertySymbols(probe)[0];
}

/** Whether `name` is a string that `object` owns. */
export function owns(object: unknown, name: unknown): boolean {
  return (
    typeof name === "string" && object !== null && object !== undefined && hasOwn(object, name)
  );
}

/** The nearest prototype of `object` that owns `name`. */
export function supplier(object: unknown, name: PropertyKey): object | null {
  var base = builtins();
  var prototype = base.parent(base.Object(object));
  while (prototype && !hasOwn(prototype, name)) prototype = base.parent(prototype);
  return prototype;
}

/**
 * Whether no key can be hidden but under "own": the object is of this realm, whose
 * `Object.prototype` has no such key. Most lookups end here, with one search of a small table.
 */
export function isOrdinary(object: unknown, name: unknown): boolean {
  return (
    typeof name === "string" &&
    objectClass !== undefined &&
    (object instanceof objectClass || typeof object === "string") &&
    !ownTest(objectRoot, name) &&
    // That of a class is hidden even if the program has deleted that of `Object.prototype`.
    name !== "constructor"
  );
}

/** `name` has been through `toKey`. */
export function isHidden(object: unknown, name: PropertyKey, lookups: Lookups): boolean {
  if (typeof name !== "string" || (lookups !== "own" && isOrdinary(object, name))) return false;
  return !(lookups === "minimal" && isStandardMethod(name)) && isSupplied(object, name, lookups);
}

/** The methods that `Object.prototype` is born with. */
function isStandardMethod(name: string): boolean {
  return (
    name === "hasOwnProperty" ||
    name === "toString" ||
    name === "valueOf" ||
    name === "toLocaleString" ||
    name === "isPrototypeOf" ||
    name === "propertyIsEnumerable" ||
    name === "__defineGetter__" ||
    name === "__defineSetter__" ||
    name === "__lookupGetter__" ||
    name === "__lookupSetter__"
  );
}

/** The prototype that gives `object` this key, if it does not own it. */
function inheritedFrom(object: unknown, name: string): object | null {
  var isOwn = !isPresent(object) || (hasOwn(object, name) && !claimsFalsely(object, name));
  return isOwn ? null : supplier(object, name);
}

/** The keys by which a path gets from data to a prototype. */
export function leadsToPrototype(name: unknown): boolean {
  return name === "__proto__" || name === "constructor";
}

/**
 * A Proxy can call every key its own, and on Node 20 the global object of a `vm` context says so of
 * what it inherits. Neither lists such a key. Listing takes long, so data must not bring it about,
 * and data has neither symbols nor keys that are not enumerable.
 */
function claimsFalsely(object: unknown, name: string): boolean {
  if (!leadsToPrototype(name)) return false;
  var descriptor = describe(object, name);
  var symbol = ownSymbols(builtins().parent([]))[0];
  if (descriptor && descriptor.enumerable && !(symbol && hasOwn(object, symbol))) return false;
  return builtins().Object.getOwnPropertyNames(object).indexOf(name) < 0;
}

function isSupplied(object: unknown, name: string, lookups: Lookups): boolean {
  var prototype = inheritedFrom(object, name);
  if (
    !prototype ||
    !(lookups === "own" || name === "constructor" || isObjectPrototype(prototype))
  ) {
    return false;
  }
  if (isPassedOn(name)) return false;
  // Run the `has` trap, so that Vue re-renders if this key is added later.
  builtins().sink = name in builtins().Object(object);
  return true;
}

/**
 * Whether a native write of `name` would fail to make an own key because of `Object.prototype`:
 * it has a setter there, as `__proto__` does, or is read-only there.
 */
export function interceptsWrite(object: unknown, name: PropertyKey, lookups: Lookups): boolean {
  var prototype = typeof name === "string" && inheritedFrom(object, name);
  if (
    !prototype ||
    !(isObjectPrototype(prototype) || (lookups === "own" && name === "__proto__"))
  ) {
    return false;
  }
  var descriptor = describe(prototype, name) as PropertyDescriptor;
  return !(owns(descriptor, "value") && descriptor.writable);
}

/** Whether a write is refused. A key that is an object counts as a string, and is not coerced here. */
export function refusesWrite(object: unknown, name: unknown): boolean {
  return isBuiltinMethod(object) && (isObject(name) || typeof toKey(name) === "string");
}

/**
 * Whether `value` is a function of the engine's, of any realm, and no constructor.
 *
 *     function slice() { [native code] }
 *
 * Bound functions, Proxies and WebAssembly's exports are native too, but are the program's own. In
 * their text the name is missing, is a number, or is not the one that the function has.
 */
export function isBuiltinMethod(value: unknown): boolean {
  if (typeof value !== "function" || hasOwn(value, "prototype")) return false;
  var text = sourceOf(value);
  var title = text.slice(9, text.indexOf("("));
  // The words are cut short, or a function that carries this helper would look native itself.
  if (text.slice(0, 9) !== "function " || text.indexOf("ive code]") < 0) return false;
  // `Proxy` is the one constructor without a prototype. JavaScriptCore says "ProxyObject".
  if (title < ":" || !title.indexOf("Proxy")) return false;
  var named = describe(value, "name");
  var name = named ? named.value : title;
  return name === title
    ? !!title.indexOf("bound ")
    : name === "get " + title || name === "set " + title;
}

export function isObjectPrototype(object: object): boolean {
  return object === builtins().root || looksLikeObjectPrototype(object);
}

/**
 * An iframe or a `vm` context has its own `Object.prototype`, which cannot be compared by identity.
 * It is known by its built-in methods, since those inherit from it by way of `Function.prototype`.
 */
function looksLikeObjectPrototype(object: object): boolean {
  return (
    !builtins().parent(object) &&
    (hasMethodThatInheritsFromIt(object, "constructor") ||
      hasMethodThatInheritsFromIt(object, "valueOf"))
  );
}

/** Under `--frozen-intrinsics` the method is behind a getter, which then serves in its place. */
function hasMethodThatInheritsFromIt(object: object, name: string): boolean {
  var base = builtins();
  var descriptor = describe(object, name);
  var held = descriptor && (hasOwn(descriptor, "get") ? descriptor.get : descriptor.value);
  held = typeof held === "function" && base.parent(held);
  return !!held && base.parent(held) === object;
}
