// The rules, written down directly from docs/rules.md. It is slow, and shares no code with the
// runtime. dialects.js spells each generated program a second time, as calls of these functions.
const writeSloppily = new Function("object", "key", "value", "object[key] = value");
const deleteSloppily = new Function("object", "key", "return delete object[key]");
const writeStrictly = new Function("object", "key", "value", "'use strict'; object[key] = value");
const deleteStrictly = new Function("object", "key", "'use strict'; return delete object[key]");

const STANDARD_METHODS = Object.getOwnPropertyNames(Object.prototype).filter(
  (name) => name !== "__proto__",
);

const isObject = (value) => Object(value) === value;
const isNullish = (value) => value === null || value === undefined;
const isIndex = (key) => /^(0|[1-9]\d*)$/.test(key) && Number(key) < 2 ** 32 - 1;
const textOf = (callee) => Function.prototype.toString.call(callee);
const isNative = (value) =>
  typeof value === "function" && textOf(value).endsWith("{ [native code] }");

/** The programs bind no function, and put none behind a Proxy. */
const isBuiltinMethod = (value) => isNative(value) && !Object.hasOwn(value, "prototype");

function coerce(key) {
  if (["number", "bigint", "symbol"].includes(typeof key)) return key;
  return Reflect.ownKeys({ [key]: true })[0];
}

function sorted(keys) {
  const indices = keys.filter(isIndex).sort((one, other) => one - other);
  return [...indices, ...keys.filter((key) => !isIndex(key)).sort()];
}

/** `realm` is { box, objectPrototypes, arrayPrototypes }: the model need not recognise them. */
function createModel(realm) {
  /** How often a rule made a difference. */
  let interventions = 0;
  const viewed = new WeakMap();
  const dynamicKeys = new Map();

  function chainOf(value) {
    const chain = [];
    for (let link = realm.box(value); link; link = Object.getPrototypeOf(link)) chain.push(link);
    return chain;
  }

  const holderOf = (value, key) => chainOf(value).find((link) => Object.hasOwn(link, key));

  function isHidden(object, key, lookups) {
    if (lookups === "off" || typeof key !== "string" || Object.hasOwn(object, key)) return false;
    if (lookups === "minimal" && key !== "constructor" && STANDARD_METHODS.includes(key))
      return false;
    const holder = holderOf(object, key);
    if (holder === undefined) return false;
    const hidden =
      lookups === "own" || key === "constructor" || realm.objectPrototypes.includes(holder);
    if (hidden) interventions++;
    return hidden;
  }

  function read(object, key, lookups) {
    return isHidden(object, key, lookups) ? undefined : Reflect.get(realm.box(object), key, object);
  }

  /** The key is hidden, and a setter or a read-only property would keep the write from making it. */
  function isIntercepted(object, key, lookups) {
    const holder = holderOf(object, key);
    if (key !== "__proto__" && !realm.objectPrototypes.includes(holder)) return false;
    const { writable } = (holder && Object.getOwnPropertyDescriptor(holder, key)) ?? {};
    return !writable && isHidden(object, key, lookups === "minimal" ? "inherited" : lookups);
  }

  function write(object, key, value, lookups, strict) {
    if (lookups !== "off" && typeof key === "string" && isBuiltinMethod(object)) {
      interventions++;
    } else if (!isIntercepted(object, key, lookups)) {
      if (isObject(object)) return (strict ? writeStrictly : writeSloppily)(object, key, value);
      if (Reflect.set(realm.box(object), key, value, object)) return;
    } else if (isObject(object)) {
      const descriptor = { value, writable: true, enumerable: true, configurable: true };
      if (Reflect.defineProperty(object, key, descriptor)) return;
    }
    if (strict) throw new TypeError("The write was refused.");
  }

  /** `object[given]`. The key is coerced once, when it is first needed. */
  function reference(object, given, lookups, strict) {
    let coerced;
    function key() {
      if (isNullish(object)) throw new TypeError("There is no object.");
      return (coerced ??= coerce(given));
    }
    return {
      get value() {
        return read(object, key(), lookups);
      },
      set value(value) {
        write(object, key(), value, lookups, strict);
      },
      get method() {
        const found = this.value;
        return typeof found === "function"
          ? (...args) => Reflect.apply(found, object, args)
          : found;
      },
      get deleted() {
        return (strict ? deleteStrictly : deleteSloppily)(object, key());
      },
    };
  }

  function has(given, object, lookups) {
    if (!isObject(object)) throw new TypeError("There is no object.");
    const key = coerce(given);
    return !isHidden(object, key, lookups) && key in object;
  }

  /** `object.hasOwnProperty`, as it is called. */
  function ownTest(object) {
    if (typeof object.hasOwnProperty !== "function") interventions++;
    return (key) => Object.hasOwn(object, key);
  }

  function assign(target, source) {
    if (isNullish(target)) throw new TypeError("There is no object.");
    const result = realm.box(target);
    for (const key of Reflect.ownKeys(realm.box(source))) {
      if (!Object.getOwnPropertyDescriptor(source, key)?.enumerable) continue;
      write(
        result,
        key,
        source[key],
        key === "__proto__" || isBuiltinMethod(result) ? "inherited" : "off",
        true,
      );
    }
    return result;
  }

  function* keys(subject, { loops, order }, shape) {
    if (isNullish(subject)) return;
    const builtins = [...realm.objectPrototypes, ...realm.arrayPrototypes];
    const chain = chainOf(subject);
    const qualifies = (holder) =>
      holder === chain[0] || (loops === "inherited" && holder && !builtins.includes(holder));
    const holderNow = (key) => (Object.hasOwn(chain[0], key) ? chain[0] : holderOf(subject, key));
    const listed = chain.flatMap((link) => {
      const supplied = Object.keys(link).filter((key) => holderNow(key) === link);
      if (supplied.length > 0 && (order === "sorted" || !qualifies(link))) interventions++;
      if (!qualifies(link)) return [];
      return order === "sorted" ? sorted(supplied) : supplied;
    });
    for (const key of listed) {
      if (qualifies(holderNow(key))) yield view(key, shape);
      else if (key in chain[0]) interventions++;
    }
  }

  /** What a native pattern of this shape must be given for it to follow the rules. */
  function view(value, shape) {
    if (!shape || isNullish(value)) return value;
    const made = shape.elements ? arrayView(value, shape) : objectView(value, shape);
    viewed.set(made, { value, shape });
    return made;
  }

  /** Stands for a pattern's key, which would reach the view as a string even if it is a number. */
  function patternKey(given) {
    const token = Symbol();
    dynamicKeys.set(token, coerce(given));
    return token;
  }

  /** A pattern reads its properties in order, and then whatever `...rest` takes. */
  function objectView(value, { properties }) {
    const pending = [...properties];
    const taken = [];
    const traps = {
      get(_, name) {
        const { lookups = "off", shape } = pending.shift() ?? {};
        const key = dynamicKeys.get(name) ?? name;
        if (dynamicKeys.has(name)) taken.push(typeof key === "symbol" ? key : String(key));
        return view(read(value, key, lookups), shape);
      },
      ownKeys: () => Reflect.ownKeys(realm.box(value)).filter((key) => !taken.includes(key)),
      getOwnPropertyDescriptor(_, key) {
        const found = Reflect.getOwnPropertyDescriptor(realm.box(value), key);
        return found && { configurable: true, enumerable: found.enumerable };
      },
    };
    return new Proxy({}, traps);
  }

  function arrayView(value, { elements }) {
    const pending = [...elements];
    function iterate() {
      const iterator = realm.box(value)[Symbol.iterator]();
      function next() {
        const { done, value: element } = iterator.next();
        return { done, value: view(element, pending.shift()) };
      }
      return { next, return: iterator.return?.bind(iterator) };
    }
    return { [Symbol.iterator]: iterate };
  }

  return {
    reference,
    has,
    ownTest,
    assign,
    keys,
    view,
    patternKey,
    unview: (made) => (viewed.has(made) ? viewed.get(made).value : made),
    /** A view serves one match. This gives another of the same value. */
    renew: (made) =>
      viewed.has(made) ? view(viewed.get(made).value, viewed.get(made).shape) : made,
    interventions: () => interventions,
  };
}

module.exports = { createModel, isNative, textOf };
