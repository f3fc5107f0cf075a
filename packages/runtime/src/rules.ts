/** When a key is hidden, and when a write is refused. */
import { builtins, hasOwn, isObject, isPresent, sourceOf, table } from "./builtins";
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

/** `name` has been through `toKey`. */
export function isHidden(object: unknown, name: PropertyKey, lookups: Lookups): boolean {
  if (typeof name !== "string") return false;
  // Most lookups end here, with one search of a small table: the object is of this realm, and
  // this realm's `Object.prototype` has no such key.
  var base = builtins();
  if (
    lookups !== "own" &&
    object instanceof base.Object &&
    !hasOwn(base.root, name) &&
    name !== "constructor"
  )
    return false;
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

function isSupplied(object: unknown, name: string, lookups: Lookups): boolean {
  if (!isPresent(object) || hasOwn(object, name)) return false;
  var prototype = supplier(object, name);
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
  var prototype =
    typeof name === "string" &&
    isPresent(object) &&
    !hasOwn(object, name) &&
    supplier(object, name);
  if (
    !prototype ||
    !(isObjectPrototype(prototype) || (lookups === "own" && name === "__proto__"))
  ) {
    return false;
  }
  var descriptor = builtins().Object.getOwnPropertyDescriptor(
    prototype,
    name,
  ) as PropertyDescriptor;
  return !(owns(descriptor, "value") && descriptor.writable);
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
  if (text.indexOf("function ") || text.indexOf("[native code]") < 0) return false;
  // `Proxy` is the one constructor without a prototype. JavaScriptCore says "ProxyObject".
  if (title < ":" || !title.indexOf("Proxy")) return false;
  var named = builtins().Object.getOwnPropertyDescriptor(value, "name");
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
  var descriptor = base.Object.getOwnPropertyDescriptor(object, name);
  var held = descriptor && (hasOwn(descriptor, "get") ? descriptor.get : descriptor.value);
  held = typeof held === "function" && base.parent(held);
  return !!held && base.parent(held) === object;
}
