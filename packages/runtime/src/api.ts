/** Own-only access, for calling by hand. */
import { builtins, hasOwn, defineValue, isPresent, type Table } from "./builtins";
import { listKeys } from "./loops";
import { supplier, toKey } from "./rules";

/** The type of `object[name]`, or of any of its values when `name` is not known to be a key. */
type Value<Holder, Name> = Name extends keyof Holder
  ? Holder[Name]
  : Holder extends readonly (infer Element)[]
    ? Name extends "length"
      ? number
      : Element | number
    : Holder[keyof Holder];

/** Whether `object` owns `name`. False for `null` and `undefined`. */
export function has(object: unknown, name: PropertyKey): boolean {
  var coerced = toKey(name);
  // `in` lets a reactive Proxy track a key that is missing.
  builtins().sink = isPresent(object) && coerced in builtins().Object(object);
  return isPresent(object) && hasOwn(object, coerced);
}

/** The own value of `name`, or `undefined`. No inherited getter runs. */
export function get<Holder, Name extends PropertyKey>(
  object: Holder,
  name: Name,
): Value<NonNullable<Holder>, Name> | undefined {
  var coerced = toKey(name);
  return has(object, coerced)
    ? ((object as Table)[coerced] as Value<NonNullable<Holder>, Name>)
    : undefined;
}

/**
 * Gives `object` an own `name`, and returns `value`. No inherited setter runs, so `__proto__` is
 * a key like any other. Throws if the object refuses the write.
 */
export function set<Holder extends object, Name extends keyof Holder, Given extends Holder[Name]>(
  object: Holder,
  name: Name,
  value: Given,
): Given {
  "use strict";
  var coerced = toKey(name);
  if (hasOwn(object, coerced) || !supplier(object, coerced)) {
    (object as Table)[coerced] = value;
  } else {
    defineValue(object, coerced, value);
  }
  return value;
}

/** The own enumerable string keys of `object`. Empty for `null` and `undefined`. */
export function keys(object: unknown): string[] {
  return listKeys(object);
}
