/** Report mode: each helper leaves the program as it is, and says where enforcing would not. */
import { builtins, isObject, isPresent, type Table } from "./builtins";
import { report, type Finding, type Site } from "./findings";
import { isBuiltinPrototype, listKeys, reaches, sortKeys } from "./loops";
import { key, withKey } from "./reads";
import { isHidden, isObjectPrototype, owns, supplier, toKey } from "./rules";
import { keyOnDemand } from "./writes";

/** Stands where `guard` would, and always returns `object`. */
export function watch(object: unknown, name: unknown, site: Site): unknown {
  if (typeof name === "number" || !isPresent(object)) return withKey(object, name);
  if (!isObject(name)) {
    checkLookup(object, toKey(name), site);
    return withKey(object, name);
  }
  // The engine still decides when, and how often, an object key is coerced.
  return withKey(
    object,
    keyOnDemand(function () {
      var coerced = toKey(name);
      checkLookup(object, coerced, site);
      return coerced;
    }),
  );
}

/** `name in object` */
export function watchIn(name: unknown, object: object, site: Site): boolean {
  if (!isObject(object)) return (name as PropertyKey) in object;
  watch(object, name, site);
  return key() in object;
}

/** Returns the subject of a loop, having reported the first key that sorting would move. */
export function watchLoop(object: unknown, site: Site): unknown {
  quietly(function () {
    var sorted = listKeys(object, sortKeys);
    var moved = listKeys(object).filter(function (name, index) {
      return name !== sorted[index];
    });
    if (moved.length) report(site, moved[0], "order", "");
  });
  return object;
}

/** Reports a key that an enforced loop would skip, once the loop has really reached it. */
export function watchTurn(object: unknown, name: string, site: Site): void {
  quietly(function () {
    if (!(site[4] === "own" ? owns : reaches)(object, name)) reportInherited(object, name, site);
  });
}

function checkLookup(object: unknown, name: PropertyKey, site: Site): void {
  if (site[3] === "write" && name !== "__proto__") return;
  quietly(function () {
    if (isHidden(object, name, site[4] === "own" ? "own" : undefined)) {
      reportInherited(object, name as string, site);
    }
  });
}

function reportInherited(object: unknown, name: string, site: Site): void {
  var prototype = supplier(object, name);
  if (!prototype) return;
  var maker = ownValue(prototype, "constructor");
  var title = typeof maker === "function" && ownValue(maker, "name");
  var by: Finding["supplier"] = "user";
  if ((site[3] === "loop" ? isBuiltinPrototype : isObjectPrototype)(prototype)) {
    by = "builtin";
  } else if (typeof title === "string" && watch.toString.call(maker).indexOf("[native") > 0) {
    by = name === "constructor" ? "builtin" : "platform";
  }
  report(site, name, by, typeof title === "string" ? title : "");
}

/** Runs no getter, except on a frozen object: frozen intrinsics keep their values behind one. */
function ownValue(object: object, name: string): unknown {
  var descriptor = builtins().Object.getOwnPropertyDescriptor(object, name);
  if (!descriptor || owns(descriptor, "value")) return descriptor && descriptor.value;
  return descriptor.set && builtins().Object.isFrozen(object) ? (object as Table)[name] : undefined;
}

function quietly(observe: () => void): void {
  try {
    observe();
  } catch (_ignored) {
    // Neither a Proxy trap nor a handler that throws may change what the program does.
  }
}
