/**
 * The built-ins that the helpers use, taken once and without naming a global: users shadow
 * `Object`, and a polluted prototype can lose `hasOwnProperty` later on.
 */

export type Table<Value = unknown> = Record<PropertyKey, Value>;
export type Bound = (...values: unknown[]) => unknown;
type MakeProxy = new (target: object, traps: object) => object;

interface Builtins {
  Object: ObjectConstructor;
  root: object;
  hasOwn: (object: unknown, name: PropertyKey) => boolean;
  /** The engine's `hasOwnProperty`, unless it had already been replaced. */
  ownMethod: unknown;
  invoke: (callee: unknown, receiver: unknown, values: ArrayLike<unknown>) => unknown;
  /** `Function.prototype.toString` */
  source: unknown;
  parent: (object: unknown) => object | null;
  keys: (object: unknown) => string[];
  /** Results are stored here only so that a minifier does not drop the code that computes them. */
  sink: unknown;
}

var captured: Builtins | undefined;

// The usual path of each guard reads these. V8 takes a variable that is set once for a constant.
export var objectClass = builtin("Object");
export var objectRoot = builtin("root");
export var ownTest = builtin("hasOwn");
export var parentOf = builtin("parent");

/** In an import cycle a helper can run before the lines above have, so this captures on demand. */
export function builtins(): Builtins {
  return captured || capture();
}

function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return builtins()[name];
}

/** `call`, `apply` and `bind` may have been changed by now, so what rests on them is tried out. */
function capture(): Builtins {
  var found = {}.constructor as ObjectConstructor;
  if (typeof found !== "function" || !found.getPrototypeOf) found = globalThis.Object;
  var method = found.prototype.hasOwnProperty;
  var text =
    attempt(function () {
      return "" + (method as never);
    }) || "";
  var test = attempt(function () {
    var bound = capture.call.bind(method) as Builtins["hasOwn"];
    return (
      text.indexOf("[native") > 0 && bound([], "length") === true && !bound([], "concat") && bound
    );
  });
  return (captured = {
    Object: found,
    root: found.prototype,
    hasOwn:
      // V8, which prints a native function on one line, is faster with the bound test. Bun prints
      // it so too, though it would be faster with `Object.hasOwn`.
      (text.indexOf("{ [native") > 0 && test) ||
      (found.hasOwn as Builtins["hasOwn"]) ||
      test ||
      function (object, name) {
        return invoke(method, object, [name]);
      },
    ownMethod: test && method,
    invoke: (attempt(function () {
      var apply = globalThis.Reflect.apply;
      return apply([].concat, [0], [0]).length === 2 && apply;
    }) ||
      attempt(function () {
        return capture.call.bind(capture.apply as Bound);
      })) as Builtins["invoke"],
    source: capture.toString,
    parent: found.getPrototypeOf,
    keys: found.keys as Builtins["keys"],
    sink: 0,
  });
}

/** What `run` returns, or `undefined` if it throws. */
export function attempt<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch (_ignored) {
    return undefined;
  }
}

/** V8 sees through the bound function, and drops the call inside a `for...in` over `object`. */
export function hasOwn(object: unknown, name: PropertyKey): boolean {
  return (ownTest || builtins().hasOwn)(object, name);
}

/** An object that inherits nothing. Descriptors must be these, or a planted `get` joins them. */
export function table<Value>(): Table<Value> {
  var natives = builtins().Object;
  if (typeof natives.create === "function") return natives.create(null);
  return natives.setPrototypeOf ? natives.setPrototypeOf({}, null) : ({ __proto__: null } as never);
}

export function isObject(value: unknown): value is object {
  return (objectClass || builtins().Object)(value) === value;
}

/** Not `== null`, which also holds for `document.all`. */
export function isPresent(value: unknown): boolean {
  return value !== null && value !== undefined;
}

export function describe(object: unknown, name: PropertyKey): PropertyDescriptor | undefined {
  return builtins().Object.getOwnPropertyDescriptor(object, name);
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

/** A global, if this engine has `globalThis` and the file has not given that name to something else. */
export function globalNamed(name: string): unknown {
  return typeof globalThis === "undefined" ? undefined : builtins().Object(globalThis)[name];
}

/** The engine's `Proxy`, if it has one. A class of the program's by that name has a prototype. */
export function nativeProxy(): MakeProxy | undefined {
  var found = globalNamed("Proxy");
  return typeof found === "function" && !hasOwn(found, "prototype")
    ? (found as MakeProxy)
    : undefined;
}

/**
 * Prefers `Reflect.ownKeys`, which runs a Proxy's trap once and keeps its order of strings and
 * symbols.
 */
export function allKeys(source: object): PropertyKey[] {
  var list = builtins().Object(globalNamed("Reflect")).ownKeys;
  if (typeof list === "function") return list(source);
  var names: PropertyKey[] = builtins().Object.getOwnPropertyNames(source);
  return names.concat(ownSymbols(source));
}

export function boundTo(object: unknown, callee: unknown): Bound {
  return function () {
    return invoke(callee, object, arguments);
  };
}

/** The only way in which a helper gives a function its `this`: `callee.call` can be anything. */
export function invoke(callee: unknown, receiver: unknown, values: ArrayLike<unknown>): unknown {
  return builtins().invoke(callee, receiver, values);
}

/** The text of a function, or "" for anything else. */
export function sourceOf(value: unknown): string {
  return (
    attempt(function () {
      return "" + invoke(builtins().source, value, []);
    }) || ""
  );
}
