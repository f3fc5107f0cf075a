/**
 * The built-ins that the helpers use, taken once and without naming a global: users shadow
 * `Object`, and a polluted prototype can lose `hasOwnProperty` later on.
 */

export type Table<Value = unknown> = Record<PropertyKey, Value>;

interface Builtins {
  Object: ObjectConstructor;
  hasOwn: (object: unknown, name: PropertyKey) => boolean;
  parent: (object: unknown) => object | null;
  keys: (object: unknown) => string[];
  /** Takes results that must be computed, so that no minifier drops the computation. */
  sink: unknown;
}

var captured: Builtins | undefined = /* @__PURE__ */ builtins();

/** In an import cycle a helper can run before the line above has, so this captures on demand. */
export function builtins(): Builtins {
  return captured || capture();
}

function capture(): Builtins {
  var found = {}.constructor as ObjectConstructor;
  if (typeof found !== "function" || !found.getPrototypeOf) found = globalThis.Object;
  var method = found.prototype.hasOwnProperty;
  return (captured = {
    Object: found,
    // V8 removes this check from a `for...in` over the same object, but not `Object.hasOwn`.
    hasOwn: (typeof method === "function"
      ? method.call.bind(method)
      : found.hasOwn) as Builtins["hasOwn"],
    parent: found.getPrototypeOf,
    keys: found.keys as Builtins["keys"],
    sink: 0,
  });
}

/** An object that inherits nothing. Descriptors must be these, or a planted `get` joins them. */
export function table<Value>(): Table<Value> {
  var create = builtins().Object.create;
  return typeof create === "function" ? create(null) : ({ __proto__: null } as never);
}

export function isObject(value: unknown): value is object {
  return builtins().Object(value) === value;
}

/** Not `== null`, which also holds for `document.all`. */
export function isPresent(value: unknown): boolean {
  return value !== null && value !== undefined;
}

export function defineValue(object: unknown, name: PropertyKey, value: unknown): void {
  var descriptor = table();
  descriptor.value = value;
  descriptor.writable = descriptor.enumerable = descriptor.configurable = true;
  builtins().Object.defineProperty(object, name, descriptor);
}

export function defineAccessor(
  object: unknown,
  name: PropertyKey,
  getter: () => unknown,
  setter?: (value: unknown) => void,
): void {
  var descriptor = table();
  descriptor.get = getter;
  descriptor.set = setter;
  builtins().Object.defineProperty(object, name, descriptor);
}

export function ownSymbols(object: unknown): symbol[] {
  var list = builtins().Object.getOwnPropertySymbols;
  return typeof list === "function" ? list(object) : [];
}
