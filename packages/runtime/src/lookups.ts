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
 * V8 inlines only so many bytes into one function, so the usual path is short: a type test, and
 * `isOrdinary`. Everything else is behind a call that seldom runs, and is therefore not inlined.
 */
import { tell } from "./blocked";
import { builtins, hasOwn, isObject, isPresent, ownTest, table } from "./builtins";
import {
  isBuiltinMethod,
  isHidden,
  isOrdinary,
  leadsToPrototype,
  owns,
  supplier,
  toKey,
  type Lookups,
} from "./rules";
import { standInFor } from "./stand-ins";

/** The object to read `name` from. */
export function at(object: unknown, name: unknown): unknown {
  return typeof name === "number" || isOrdinary(object, name) ? object : readable(object, name);
}

/** The same for the key of a `for...in` over `object`, inside which V8 drops the own-key test. */
export function atTurn(object: unknown, name: unknown, lookups?: Lookups): unknown {
  return typeof name === "string" && object && ownTest !== undefined && ownTest(object, name)
    ? object
    : readable(object, name, lookups);
}

/** The object to call the method `name` on. */
export function on(object: unknown, name: unknown): unknown {
  return typeof name === "number" || isOrdinary(object, name)
    ? object
    : readable(object, name, undefined, true);
}

/** The object to write `name` to, perhaps after reading it, as `+=` does. */
export function into(object: unknown, name: unknown): unknown {
  return typeof name === "number" || (typeof object !== "function" && isOrdinary(object, name))
    ? object
    : writable(object, name);
}

// The same three, for `lookups: "own"`.

export function atOwn(object: unknown, name: unknown): unknown {
  return typeof name === "number" || (owns(object, name) && !leadsToPrototype(name))
    ? object
    : readable(object, name, "own");
}

export function onOwn(object: unknown, name: unknown): unknown {
  return typeof name === "number" ? object : readable(object, name, "own", true);
}

export function intoOwn(object: unknown, name: unknown): unknown {
  return typeof name === "number" ? object : writable(object, name, "own");
}

// And for `lookups: "minimal"`.

export function atMinimal(object: unknown, name: unknown): unknown {
  return typeof name === "number" || isOrdinary(object, name)
    ? object
    : readable(object, name, "minimal");
}

export function onMinimal(object: unknown, name: unknown): unknown {
  return typeof name === "number" || isOrdinary(object, name)
    ? object
    : readable(object, name, "minimal", true);
}

export function intoMinimal(object: unknown, name: unknown): unknown {
  return typeof name === "number" || (typeof object !== "function" && isOrdinary(object, name))
    ? object
    : writable(object, name, "minimal");
}

/** `name in object` */
export function isIn(name: unknown, object: unknown, lookups?: Lookups): boolean {
  if (typeof name !== "number" && isObjectKey(name) && isObject(object)) name = toKey(name);
  return (
    (name as PropertyKey) in (object as object) &&
    (!isHidden(object, toKey(name), lookups) || !!tell("in", name as string))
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

function readable(object: unknown, name: unknown, lookups?: Lookups, isCall?: boolean): unknown {
  return isPresent(object) && (isObjectKey(name) || isHidden(object, toKey(name), lookups))
    ? standInFor(object, name, lookups, isCall ? "call" : "read")
    : object;
}

/** An own key with a built-in name gets the stand-in too, since the right-hand side may delete it. */
function writable(object: unknown, name: unknown, lookups?: Lookups): unknown {
  if (!isPresent(object)) return object;
  if (!isObjectKey(name)) {
    var text = toKey(name);
    if (typeof text !== "string") return object;
    var isPlain =
      !hasOwn(builtins().root, text) && !leadsToPrototype(text) && !isBuiltinMethod(object);
    if (isPlain && (hasOwn(object, text) || !supplier(object, text))) return object;
  }
  return standInFor(object, name, lookups, "update");
}

function isObjectKey(name: unknown): boolean {
  return typeof name !== "string" && isObject(name);
}
