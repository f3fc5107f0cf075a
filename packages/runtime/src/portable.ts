/**
 * The guards of a function that may be turned into text, and so carries its own helpers.
 *
 * They follow the same rules as lookups.ts, and a test holds the two together. These are a fraction
 * of the size and keep no state, since each such function has a copy and sets it up at every call.
 * They use no `instanceof`, and `typeof` only for the types of ES5 other than "object": lowering
 * would turn those into calls of a function that stays behind.
 */
import type { Listener } from "./blocked";
import type { Table } from "./builtins";
import type { Lookups } from "./rules";

/** With "call" a method comes bound to its object, and with "in" a hidden key gives `false`. */
type Use = "call" | "in";

/** Stands where `at`, `on` and `into` would. */
export function near(object: unknown, name: unknown, lookups?: Lookups, use?: Use): unknown {
  if (typeof name === "number" || object === null || object === undefined) return object;
  var natives = nearObject();
  if (typeof name === "string" && name !== "constructor" && !(name in {}) && lookups !== "own") {
    var boxed = natives(object);
    var root = boxed;
    for (var next = root; next; next = natives.getPrototypeOf(root)) root = next;
    if (typeof object !== "function" && (root === natives.prototype || root === boxed))
      return object;
  }
  return nearStandIn(natives, object as Table, name, lookups, use);
}

function nearObject(): ObjectConstructor {
  var found = {}.constructor as ObjectConstructor;
  return typeof found === "function" && !!found.getPrototypeOf ? found : globalThis.Object;
}

export function nearIn(name: PropertyKey, object: object, lookups?: Lookups): boolean {
  var coerced = nearOnce(name) as PropertyKey;
  return coerced in object && near(object, coerced, lookups, "in") !== false;
}

/** Stands where `once` would. */
export function nearOnce(name: unknown): unknown {
  if (typeof name === "number" || nearObject()(name) !== name) return name;
  var probe: Table;
  return {
    __proto__: null,
    toString: function () {
      if (!probe) (probe = { __proto__: null } as Table)[name as never] = 0;
      for (var text in probe) return text;
      return nearObject().getOwnPropertySymbols(probe)[0];
    },
  };
}

function nearStandIn(
  natives: ObjectConstructor,
  object: Table,
  name: unknown,
  lookups: Lookups,
  use?: Use,
): unknown {
  var describe = natives.getOwnPropertyDescriptor;
  var parent = natives.getPrototypeOf;
  var boxed = natives(object);
  var world = natives(typeof globalThis === "undefined" ? 0 : globalThis);
  var apply = world.Reflect ? world.Reflect.apply : near.call.bind(near.apply as never);
  // The descriptor under which `object` inherits a key from Object.prototype, or with `any` at all.
  var inherited = function (coerced: unknown, any: boolean): PropertyDescriptor | undefined {
    var holder = typeof coerced === "string" && boxed;
    while (holder && !describe(holder, coerced as string)) holder = parent(holder);
    var known = holder && !parent(holder) && holder.valueOf;
    return holder &&
      holder !== boxed &&
      (any ||
        holder === natives.prototype ||
        (typeof known === "function" && parent(parent(known)) === holder))
      ? describe(holder, coerced as string)
      : undefined;
  };
  var blocks: (...event: Parameters<Listener>) => true = function (construct, coerced) {
    var listener = world["ownkey.blocked"];
    if (typeof listener === "function") listener(construct, coerced);
    return true;
  };
  var hides = function (coerced: unknown): boolean {
    var standard =
      "hasOwnProperty toString valueOf toLocaleString isPrototypeOf propertyIsEnumerable " +
      "__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__";
    return (
      !(lookups === "minimal" && standard.split(" ").indexOf(coerced as string) >= 0) &&
      !!inherited(coerced, lookups === "own" || coerced === "constructor") &&
      blocks(use || "read", coerced as string)
    );
  };
  // `nearIn` has made a key that is an object into one that only has `toString`.
  if (use === "in") return !hides(natives(name) === name ? (name as object).toString() : name);
  // Anything but a symbol or a bigint.
  var isText = typeof name === "string" || natives(name) === name || name === true || !name;
  var handler = {
    __proto__: null,
    get: function (_target: unknown, coerced: PropertyKey) {
      var value = hides(coerced) ? undefined : object[coerced];
      return use && typeof value === "function"
        ? function () {
            return apply(value, object, arguments);
          }
        : value;
    },
    set: function (_target: unknown, coerced: PropertyKey, value: unknown) {
      // A built-in method: native, named, and neither a constructor nor bound. The words are cut
      // short, or whoever asks whether the function that carries this is native would be misled.
      var text = typeof object === "function" && isText ? apply(hides.toString, object, []) : "";
      var title = text.slice(9, text.indexOf("("));
      var isNative = text.indexOf("ive code]") > 0 && !describe(boxed, "prototype");
      if (isNative && title > ":" && title.indexOf("Proxy") && title.indexOf("bound "))
        return !blocks("write", coerced);
      var found = inherited(coerced, lookups === "own" && coerced === "__proto__");
      if (found && !found.writable) {
        blocks("write", coerced);
        if (boxed !== object || !natives.isExtensible(object)) return false;
        var open = { __proto__: null, writable: true, enumerable: true, configurable: true };
        natives.defineProperty(object, coerced, open);
      }
      if (world.Reflect) return world.Reflect.set(boxed, coerced, value, object);
      object[coerced] = value;
      return true;
    },
  };
  var empty = { __proto__: null };
  if (world.Proxy && !world.Proxy.prototype) return new world.Proxy(empty, handler);
  var early = isText ? "" + (name as string) : (name as symbol);
  var accessor = {
    __proto__: null,
    get: function () {
      return handler.get(0, early);
    },
    set: function (value: unknown) {
      handler.set(0, early, value);
    },
  };
  return natives.defineProperty(empty, early, accessor);
}
