/**
 * Calls of built-in methods that data can break.
 *
 *     o.hasOwnProperty(k)  ->  method(o, "hasOwnProperty")(k)
 *     Object.assign(a, b)  ->  assignOwn(Object.assign, a, b)
 */
import {
  allKeys,
  boundTo,
  builtins,
  describe,
  hasOwn,
  invoke,
  type Bound,
  type Table,
} from "./builtins";
import { into } from "./lookups";
import { isBuiltinMethod, owns } from "./rules";

export type Assign = (target: unknown, ...sources: unknown[]) => Table;

/** The object's own idea of the method if that is a function, and the built-in one otherwise. */
export function method(object: Table, name: string): Bound {
  var found = object[name];
  if (typeof found !== "function") found = builtins().root[name as never];
  var isPlainTest =
    name === "hasOwnProperty" && (found === builtins().ownMethod || typeof found !== "function");
  return isPlainTest
    ? function (tested) {
        return hasOwn(object, tested as PropertyKey);
      }
    : boundTo(object, found);
}

/** `native` is whatever `Object.assign` is at the site, so a polyfill or a spy is still called. */
export function assignOwn(native: Assign, ...operands: unknown[]): unknown;
export function assignOwn(native: Assign): unknown {
  var operands: unknown[] = [];
  var needsGuard = isBuiltinMethod(arguments[1]);
  for (var index = 1; index < arguments.length; index++) {
    operands.push(arguments[index]);
    needsGuard = needsGuard || (index > 1 && owns(arguments[index], "__proto__"));
  }
  return needsGuard
    ? operands.slice(1).reduce(copyOwn, native(operands[0]))
    : invoke(native, builtins().Object, operands);
}

function copyOwn(target: unknown, given: unknown): unknown {
  "use strict";
  var source: Table = builtins().Object(given);
  allKeys(source).forEach(function (name) {
    var descriptor = describe(source, name);
    if (descriptor && descriptor.enumerable) (into(target, name) as Table)[name] = source[name];
  });
  return target;
}
