/**
 * Lookups by a dynamic key.
 *
 *     o[k]      ->  at(o, k)[k]
 *     o[k](x)   ->  on(o, k)[k](x)
 *     o[k] = v  ->  into(o, k)[k] = v
 *
 * Each helper returns the object itself, or a stand-in for it where a rule may apply. The access
 * stays in the user's file, and so do `this`, strict errors and the engine's inline caches.
 *
 * The usual path is cut into functions of two arguments and one step each. V8 inlines a function
 * that small wherever it is called, and a larger one only while the caller's budget lasts.
 */
import { builtins, hasOwn, isObject, isPresent, table } from "./builtins";
import { isBuiltinMethod, isHidden, owns, supplier, toKey, type Lookups } from "./rules";
import { standInFor } from "./stand-ins";

/** The object to read `name` from. */
export function at(object: unknown, name: unknown): unknown {
  return typeof name === "number" ? object : atName(object, name);
}

/** The object to call the method `name` on. */
export function on(object: unknown, name: unknown): unknown {
  return typeof name === "number" ? object : onName(object, name);
}

/** The object to write `name` to, perhaps after reading it, as `+=` does. */
export function into(object: unknown, name: unknown): unknown {
  return typeof name === "number" && typeof object !== "function" ? object : intoName(object, name);
}

// The same three, for `lookups: "own"`.

export function atOwn(object: unknown, name: unknown): unknown {
  return typeof name === "number" || owns(object, name) ? object : readable(object, name, "own");
}

export function onOwn(object: unknown, name: unknown): unknown {
  return typeof name === "number" ? object : readable(object, name, "own", true);
}

export function intoOwn(object: unknown, name: unknown): unknown {
  return typeof name === "number" && typeof object !== "function"
    ? object
    : writable(object, name, "own");
}

// And for `lookups: "minimal"`.

export function atMinimal(object: unknown, name: unknown): unknown {
  return typeof name === "number" || owns(object, name) || isOrdinary(object, name)
    ? object
    : readable(object, name, "minimal");
}

export function onMinimal(object: unknown, name: unknown): unknown {
  return typeof name === "number" || isOrdinary(object, name)
    ? object
    : readable(object, name, "minimal", true);
}

export function intoMinimal(object: unknown, name: unknown): unknown {
  return isPlainWrite(object, name) ? object : writable(object, name, "minimal");
}

/** `name in object` */
export function isIn(name: unknown, object: unknown, lookups?: Lookups): boolean {
  if (typeof name !== "string" && typeof name !== "number" && isObject(object)) name = toKey(name);
  return (
    (name as PropertyKey) in (object as object) && !isHidden(object, name as PropertyKey, lookups)
  );
}

/** `when(a, at)?.(a.b, k)` evaluates the guard's arguments only if `a?.b[k]` would. */
export function when<Helper>(base: unknown, helper: Helper): Helper | undefined {
  return isPresent(base) ? helper : undefined;
}

/** A key that is coerced at most once. V8 coerces the key of `o[k] += v` to read, and again to write. */
export function once(name: unknown): unknown {
  return typeof name === "number" || typeof name === "string" ? name : remembering(name);
}

function remembering(name: unknown): unknown {
  var coerced: PropertyKey | undefined;
  if (!isObject(name)) return name;
  return keyOnDemand(function () {
    return coerced === undefined ? (coerced = toKey(name)) : coerced;
  });
}

/** An object that, used as a key, becomes what `coerce` returns. */
export function keyOnDemand(coerce: () => PropertyKey): object {
  var holder: object = table();
  holder.toString = coerce as () => string;
  return holder;
}

/** The own key is tested first, because V8 drops that test inside a `for...in` over `object`. */
function atName(object: unknown, name: unknown): unknown {
  return owns(object, name) ? object : atMissingName(object, name);
}

function atMissingName(object: unknown, name: unknown): unknown {
  return isOrdinary(object, name) ? object : readable(object, name);
}

function onName(object: unknown, name: unknown): unknown {
  return isOrdinary(object, name) ? object : readable(object, name, undefined, true);
}

function intoName(object: unknown, name: unknown): unknown {
  return isPlainWrite(object, name) ? object : writable(object, name);
}

function isPlainWrite(object: unknown, name: unknown): boolean {
  return typeof object !== "function" && (typeof name === "number" || isOrdinary(object, name));
}

/** No rule applies: the object is of this realm, whose `Object.prototype` has no such key. */
function isOrdinary(object: unknown, name: unknown): boolean {
  return typeof name === "string" && isOfThisRealm(object) && !isBuiltinName(name);
}

function isOfThisRealm(object: unknown): boolean {
  return object instanceof builtins().Object;
}

/** A class's `constructor` is hidden even if the program has deleted that of `Object.prototype`. */
function isBuiltinName(name: string): boolean {
  return hasOwn(builtins().root, name) || name === "constructor";
}

function readable(object: unknown, name: unknown, lookups?: Lookups, isCall?: boolean): unknown {
  return isPresent(object) && (isObjectKey(name) || isHidden(object, toKey(name), lookups))
    ? standInFor(object, name, lookups, isCall)
    : object;
}

/** An own key with a built-in name gets the stand-in too, since the right-hand side may delete it. */
function writable(object: unknown, name: unknown, lookups?: Lookups): unknown {
  if (!isPresent(object)) return object;
  if (!isObjectKey(name) && !isBuiltinMethod(object)) {
    var text = toKey(name);
    if (typeof text !== "string") return object;
    if (!isBuiltinName(text) && (hasOwn(object, text) || !supplier(object, text))) return object;
  }
  return standInFor(object, name, lookups);
}

function isObjectKey(name: unknown): boolean {
  return typeof name !== "string" && isObject(name);
}
