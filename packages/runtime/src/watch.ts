/**
 * Report mode: each helper leaves the program as it is, and says where enforcing would not. It
 * looks inside `attempt`, so that a Proxy trap or a handler that throws changes nothing.
 */
import {
  attempt,
  boundTo,
  builtins,
  describe,
  invoke,
  isObject,
  isPresent,
  nativeProxy,
  sourceOf,
  type Table,
} from "./builtins";
import { markReached, report, type Finding, type Site } from "./findings";
import { keyOnDemand } from "./lookups";
import { isBuiltinPrototype, listKeys, reaches, sortKeys } from "./loops";
import type { Assign } from "./methods";
import { makeRef, settable } from "./refs";
import {
  interceptsWrite,
  isBuiltinMethod,
  isHidden,
  isObjectPrototype,
  owns,
  refusesWrite,
  supplier,
  toKey,
  type Lookups,
} from "./rules";
import { forwarding, writeTo } from "./stand-ins";

/** Stands where `at` and `into` would. */
export function watchAt(object: unknown, name: unknown, site: Site, isCall?: boolean): unknown {
  watchEntry(object, site);
  if (typeof name === "number" || !isPresent(object)) return object;
  var isRefused = isRefusedAt(object, name, site);
  // Without a Proxy, checking an object key would coerce it once more than the program does.
  if (!(isObject(name) || isRefused) || !nativeProxy()) {
    if (!isObject(name)) (isRefused ? reportRefused : checkSite)(object, toKey(name), site);
    return object;
  }
  return forwarding(
    name,
    function (coerced) {
      checkSite(object, coerced, site);
      var value = (object as Table)[coerced];
      return isCall && typeof value === "function" ? boundTo(object, value) : value;
    },
    function (coerced, value) {
      (isRefused ? reportRefused : checkSite)(object, coerced, site);
      return writeTo(object, coerced, value);
    },
  );
}

export function watchOn(object: unknown, name: unknown, site: Site): unknown {
  return watchAt(object, name, site, true);
}

export function watchRef(object: unknown, name: unknown, site: Site): object {
  return makeRef(object, name, site, watchAt, watchAt);
}

export function watchRefInto(object: unknown, name: unknown, site: Site): object {
  return settable(watchRef(object, name, site));
}

export function watchRefIn(name: unknown, object: unknown, site: Site): object {
  return makeRef(name, object, site, watchIsIn);
}

export function watchIsIn(name: unknown, object: object, site: Site): boolean {
  watchEntry(object, site);
  if (isObject(object)) {
    if (isObject(name)) name = watchedKey(object, name, site);
    else checkSite(object, toKey(name), site);
  }
  return (name as PropertyKey) in object;
}

export function watchMethod(object: Table, name: string, site: Site): unknown {
  watchEntry(object, site);
  var found = object[name];
  if (typeof found === "function") return boundTo(object, found);
  attempt(function () {
    report(site, name, "builtin", "Object");
  });
  return found;
}

export function watchAssignOwn(site: Site, native: Assign, ...operands: unknown[]): unknown;
export function watchAssignOwn(site: Site, native: Assign): unknown {
  var operands = invoke([].slice, arguments, [2]) as unknown[];
  watchEntry(native, site);
  operands.forEach(function (source, index) {
    attempt(function () {
      if (!index) return;
      if (isBuiltinMethod(operands[0])) {
        listKeys(source).forEach(function (name) {
          reportRefused(operands[0], name, site);
        });
      } else if (owns(source, "__proto__")) checkSite(operands[0], "__proto__", site);
    });
  });
  return invoke(native, builtins().Object, operands);
}

/** Returns `value`, having noted that the site has run. */
export function watchEntry(value: unknown, site: Site): unknown {
  try {
    markReached(site);
  } catch (_ignored) {
    // As `attempt` does, without its closure, since this runs at every lookup.
  }
  return value;
}

/** Returns the subject of a loop, having reported the first key that sorting would move. */
export function watchOrder(object: unknown, site: Site): unknown {
  attempt(function () {
    var sorted = listKeys(object, sortKeys);
    var moved = listKeys(object).filter(function (name, index) {
      return name !== sorted[index];
    });
    if (moved.length) report(site, moved[0], "order", "");
  });
  return watchEntry(object, site);
}

/** Reports a key that an enforced loop would skip, once the loop has really reached it. */
export function watchKey(object: unknown, name: string, site: Site): void {
  attempt(function () {
    if (!(site[4] === "own" ? owns : reaches)(object, name)) reportInherited(object, name, site);
  });
}

/**
 * Stands around `has(object, name)`, when that is the first test of a loop's body. If `has` is an
 * own-key test and has turned the key away, the loop filters by itself and nothing would change.
 */
export function watchFilter(
  result: unknown,
  test: unknown,
  object: unknown,
  name: string,
  site: Site,
): unknown {
  if (result !== false || !looksLikeOwnTest(test)) watchKey(object, name, site);
  return result;
}

function looksLikeOwnTest(test: unknown): boolean {
  var text = sourceOf(test);
  return ["hasOwn", "propertyIsEnumerable", "getOwnProperty", ".call(", "[native"].some(
    function (sign) {
      return text.indexOf(sign) >= 0;
    },
  );
}

/** Checks an object key when the engine coerces it, however often that is. */
export function watchedKey(object: unknown, name: unknown, site: Site): object {
  return keyOnDemand(function () {
    var coerced = toKey(name);
    checkSite(object, coerced, site);
    return coerced;
  });
}

export function checkSite(object: unknown, name: PropertyKey, site: Site): void {
  attempt(function () {
    var differs = site[3] === "write" ? interceptsWrite : isHidden;
    if (differs(object, name, site[4] === "inherited" ? undefined : (site[4] as Lookups))) {
      reportInherited(object, name as string, site);
    }
  });
}

/** Whether the site writes, and to a built-in method. */
function isRefusedAt(object: unknown, name: unknown, site: Site): boolean {
  return (
    typeof object === "function" &&
    (site[3] === "write" || site[3] === "update") &&
    !!attempt(function () {
      return refusesWrite(object, name);
    })
  );
}

function reportRefused(_method: unknown, name: PropertyKey, site: Site): void {
  attempt(function () {
    report(site, name.toString(), "builtin", "Function");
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
  } else if (typeof title === "string" && sourceOf(maker).indexOf("[native") > 0) {
    by = name === "constructor" ? "builtin" : "platform";
  }
  report(site, name, by, typeof title === "string" ? title : "");
}

/** Runs no getter, except on a frozen object: frozen intrinsics keep their values behind one. */
function ownValue(object: object, name: string): unknown {
  var descriptor = describe(object, name);
  if (!descriptor || owns(descriptor, "value")) return descriptor && descriptor.value;
  return descriptor.set && builtins().Object.isFrozen(object) ? (object as Table)[name] : undefined;
}
