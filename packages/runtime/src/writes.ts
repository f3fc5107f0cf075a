/**
 * Writes. The assignment itself stays in the user's file, since only there is it known to be
 * strict or sloppy.
 *
 *     o[k] = v   ->  o[writeKey(o, k)] = v
 *     o[k] += v  ->  slot(o, k, write)[key()] += v
 */
import { builtins, defineAccessor, defineValue, isObject, table, type Table } from "./builtins";
import { guard, key, withKey } from "./reads";
import { isHidden, toKey, type Lookups } from "./rules";

type Write = (object: unknown, name: unknown, value: unknown) => void;

/** A key that writes to `object` as `name` does, but never changes its prototype. */
export function writeKey(object: unknown, name: unknown, lookups?: Lookups): unknown {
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
    // Where no key can be added, any new one fails as this write must.
    if (!isObject(object) || !builtins().Object.isExtensible(object)) return "'__proto__'";
    defineValue(object, coerced, undefined);
    return coerced;
  });
}

export function keyOnDemand(coerce: () => PropertyKey): object {
  var holder: object = table();
  holder.toString = coerce as () => string;
  return holder;
}

/** The object on which to read and then write `key()`. */
export function slot(object: unknown, name: unknown, write: Write, lookups?: Lookups): unknown {
  var source = guard(object, name, lookups);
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

/** Always inlined, so that it is as strict as the file around it. */
export function assign(object: Table, name: PropertyKey, value: unknown): void {
  object[name] = value;
}

/** For strict code inside a file that may be sloppy. */
export function assignStrict(object: Table, name: PropertyKey, value: unknown): void {
  "use strict";
  object[name] = value;
}
