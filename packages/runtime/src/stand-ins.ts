/**
 * Stand-ins: objects that take the place of the user's for one lookup, and apply the rules to it.
 * One is made only for a hidden key, a key that is an object, or a write of a built-in name or to
 * a built-in method.
 *
 * A stand-in takes writes even where the source only reads, since another compiler may turn that
 * read into a target. Solid does for `ref={refs[i]}`, and Vue for `v-model={form[k]}`.
 */
import { tell } from "./blocked";
import {
  boundTo,
  builtins,
  defineAccessor,
  defineValue,
  globalNamed,
  isObject,
  nativeProxy,
  table,
  type Table,
} from "./builtins";
import { interceptsWrite, isBuiltinMethod, isHidden, toKey, type Lookups } from "./rules";

/** For a call, a method comes bound to `object`, or the stand-in would be its `this`. */
export function standInFor(
  object: unknown,
  name: unknown,
  lookups: Lookups,
  reading: "read" | "call" | "update",
): object {
  return forwarding(
    name,
    function (coerced) {
      var value = isHidden(object, coerced, lookups)
        ? tell(reading, coerced)
        : (object as Table)[coerced];
      return reading === "call" && typeof value === "function" ? boundTo(object, value) : value;
    },
    !isBuiltinMethod(object) &&
      function (coerced, value) {
        if (interceptsWrite(object, coerced, lookups)) {
          tell("write", coerced);
          if (!isObject(object) || !builtins().Object.isExtensible(object)) return false;
          // The write itself still follows, so that a reactive Proxy's `set` trap sees it.
          defineValue(object, coerced, undefined);
        }
        return writeTo(object, coerced, value);
      },
  );
}

/**
 * An object whose reads and writes go to these functions. As a Proxy, it leaves it to the engine
 * when to coerce the key, and whether a write that `setter` refuses must throw. Without a `setter`
 * it refuses them all.
 */
export function forwarding(
  name: unknown,
  getter: (coerced: PropertyKey) => unknown,
  setter: false | ((coerced: PropertyKey, value: unknown) => boolean),
): object {
  var ProxyClass = nativeProxy();
  var holder = table();
  if (ProxyClass) {
    // Duktape hands a trap the key as it was written.
    holder.get = function (_target: object, given: unknown) {
      return getter(toKey(given));
    };
    holder.set = function (_target: object, given: unknown, value: unknown) {
      return setter ? setter(toKey(given), value) : tell("write", toKey(given));
    };
    return new ProxyClass(table(), holder);
  }
  var early = toKey(name);
  defineAccessor(
    holder,
    early,
    function () {
      return getter(early);
    },
    setter
      ? function (value) {
          setter(early, value);
        }
      : undefined,
  );
  return holder;
}

/** Writes as `object[name] = value` does, and returns whether that succeeded. */
export function writeTo(object: unknown, name: PropertyKey, value: unknown): boolean {
  var natives = builtins().Object;
  var write = natives(globalNamed("Reflect")).set;
  if (typeof write === "function") return write(natives(object), name, value, object);
  (object as Table)[name] = value;
  return true;
}
