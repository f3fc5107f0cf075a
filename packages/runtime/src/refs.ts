/**
 * Lookups without a temporary, for React components.
 *
 *     o[p.k]     ->  ref(o, p.k).value
 *     o[p.k](x)  ->  ref(o, p.k).method(x)
 *     k in o     ->  refIn(k, o).result
 *
 * React Compiler 1.0 miscompiles `at(o, key = p.k)[key]`. It also caches what a call returns, so
 * the lookup itself happens in an accessor, which runs on each render as the original did.
 */
import { boundTo, defineAccessor, table, type Table } from "./builtins";
import {
  at,
  atMinimal,
  atOwn,
  into,
  intoMinimal,
  intoOwn,
  isIn,
  keyOnDemand,
  once,
} from "./lookups";
import type { Lookups } from "./rules";

/** `option` is the policy, or in report mode the site. */
type Guard = (first: never, second: never, option: never) => unknown;

interface Ref {
  first: never;
  second: never;
  option: never;
  reader: Guard;
  writer: Guard;
  value: unknown;
}

export function ref(object: unknown, name: unknown, lookups?: Lookups): object {
  if (lookups === "minimal") return makeRef(object, once(name), lookups, atMinimal, intoMinimal);
  return makeRef(object, once(name), lookups, lookups ? atOwn : at, lookups ? intoOwn : into);
}

export function refIn(name: unknown, object: unknown, lookups?: Lookups): object {
  return makeRef(name, object, lookups, isIn);
}

/**
 * `pass[pass(value)]` is `value`. In a default or a `case`, React Compiler takes any lookup on a
 * name of the module's, but not a property of what a call returns.
 */
export function pass(value: unknown): object {
  return keyOnDemand(function () {
    (pass as unknown as Table).held = value;
    return "held";
  });
}

export function makeRef(
  first: unknown,
  second: unknown,
  option: unknown,
  reader: Guard,
  writer?: Guard,
): object {
  if (RefClass.prototype.isReady !== RefClass) addRefAccessors();
  return new (RefClass as unknown as new (...values: unknown[]) => Ref)(
    first,
    second,
    option,
    reader,
    writer,
  );
}

function RefClass(
  this: Ref,
  first: never,
  second: never,
  option: never,
  reader: Guard,
  writer: Guard,
): void {
  this.first = first;
  this.second = second;
  this.option = option;
  this.reader = reader;
  this.writer = writer;
}

function addRefAccessors(): void {
  var prototype = (RefClass.prototype = table());
  defineAccessor(prototype, "result", function (this: Ref) {
    return this.reader(this.first, this.second, this.option);
  });
  defineAccessor(
    prototype,
    "value",
    function (this: Ref) {
      return (this.reader(this.first, this.second, this.option) as Table)[this.second];
    },
    function (this: Ref, value) {
      (this.writer(this.first, this.second, this.option) as Table)[this.second as PropertyKey] =
        value;
    },
  );
  defineAccessor(prototype, "method", function (this: Ref) {
    var found = this.value;
    return typeof found === "function" ? boundTo(this.first, found) : found;
  });
  prototype.isReady = RefClass;
}
