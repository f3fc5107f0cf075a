/**
 * Lookups that need no temporary.
 *
 *     o[p.k]      ->  ref(o, p.k).value
 *     o[p.k](x)   ->  ref(o, p.k).method(x)
 *     o[p.k] = v  ->  refInto(o, p.k).value = v
 *     k in o      ->  refIn(k, o).result
 *
 * React Compiler caches what a call returns, so the lookup itself happens in an accessor, which
 * runs on each render as the original did.
 */
import { boundTo, defineAccessor, isPresent, nativeProxy, table, type Table } from "./builtins";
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
import { writeTo } from "./stand-ins";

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

export function refInto(object: unknown, name: unknown, lookups?: Lookups): object {
  return settable(ref(object, name, lookups));
}

/**
 * A setter cannot know whether its caller is strict. Through a Proxy, the engine decides whether a
 * write that the object refuses must throw.
 */
export function settable(given: object): object {
  var ProxyClass = nativeProxy();
  return ProxyClass ? new ProxyClass(given, RefClass.prototype.asTarget) : given;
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
  var asTarget = (prototype.asTarget = table());
  asTarget.get = function (target: Ref) {
    return target.value;
  };
  asTarget.set = function (target: Ref, _name: unknown, value: unknown) {
    var written = target.writer(target.first, target.second, target.option);
    // A write to `null` throws in any code.
    if (!isPresent(written)) target.value = value;
    return writeTo(written, target.second, value);
  };
  prototype.isReady = RefClass;
}
