/**
 * The values that an evaluation works with. A key is a real string, and a prototype the real one, so
 * the language's own functions can say what a test makes of them. Only those that change nothing and
 * call nothing are ever applied.
 */
export const UNKNOWN = Symbol("unknown");

/** A path, a list or an object that has the supposed key somewhere in it. */
export const HOLDER = Symbol("holder");

/** A text that becomes the supposed key once it is decoded, trimmed or the like. */
export const NEAR_KEY = Symbol("near key");

/** The data that is looked in. It does not own the supposed key, and nothing else is known of it. */
export const DATA = Object.freeze({});

/** The list of the data's own keys, which can only be searched. */
const OWN_KEYS = {
  __proto__: null,
  includes: Array.prototype.includes,
  indexOf: Array.prototype.indexOf,
};
const LISTS_KEYS: unknown[] = [Object.getOwnPropertyNames, Object.keys, Reflect.ownKeys];

export const GLOBALS = new Map<string, unknown>(
  Object.entries({
    Array,
    Boolean,
    Function,
    isFinite,
    isNaN,
    Map,
    Number,
    Object,
    parseFloat,
    parseInt,
    Reflect,
    RegExp,
    Set,
    String,
    undefined,
  }),
);

const methods = (owner: object, names: string): unknown[] =>
  names.split(" ").map((name) => Reflect.get(owner, name));

const PURE = new Set<unknown>([
  ...[Boolean, isFinite, isNaN, Number, Object, parseFloat, parseInt, String],
  ...methods(Object, "getOwnPropertyDescriptor getOwnPropertyNames getPrototypeOf hasOwn is"),
  ...methods(Object.prototype, "hasOwnProperty isPrototypeOf propertyIsEnumerable toString"),
  ...methods(Reflect, "get getOwnPropertyDescriptor getPrototypeOf has ownKeys"),
  ...methods(Array.prototype, "concat includes indexOf join lastIndexOf slice"),
  ...methods(String.prototype, "charAt charCodeAt endsWith includes indexOf lastIndexOf match"),
  ...methods(String.prototype, "search slice split startsWith substr substring toLowerCase"),
  ...methods(String.prototype, "toString toUpperCase trim"),
  ...methods(Number, "isFinite isInteger isNaN isSafeInteger"),
  ...methods(RegExp.prototype, "exec test"),
  ...[Array.isArray, Function.prototype.toString, Map.prototype.has, Set.prototype.has],
]);

/** How long a text or a list may get, and how long a text a pattern is tried on. */
const MAX_LENGTH = 200;
const MAX_MATCHED = 18;

export const isKnown = (value: unknown): boolean => value !== UNKNOWN && value !== HOLDER;

export function applyBuiltin(fn: unknown, receiver: unknown, args: unknown[]): unknown {
  if (fn === Object.freeze) return args[0];
  if (args[0] === DATA && LISTS_KEYS.includes(fn)) return OWN_KEYS;
  if (!PURE.has(fn) || !isKnown(receiver) || !args.every(isKnown)) return UNKNOWN;
  // These would compile a text as a pattern, which `regExpOf` has not seen.
  const compiles = fn === String.prototype.match || fn === String.prototype.search;
  if (compiles && !(args[0] instanceof RegExp)) return UNKNOWN;
  const operands = [receiver, ...args];
  const isLong = (each: unknown): boolean => typeof each === "string" && each.length > MAX_MATCHED;
  if (operands.some((each) => each instanceof RegExp) && operands.some(isLong)) return UNKNOWN;
  if (lengthOf(receiver) > MAX_LENGTH) return UNKNOWN;
  return attempt(() => Reflect.apply(fn as () => unknown, receiver, args));
}

export function construct(made: unknown, [first, second]: unknown[]): unknown {
  if (made === RegExp && typeof first === "string")
    return regExpOf(first, typeof second === "string" ? second : "");
  if (made === Set && first === HOLDER) return HOLDER;
  // An empty one is there to be filled.
  if (!Array.isArray(first) || first.length === 0) return UNKNOWN;
  if (made === Set) return new Set(first);
  return made === Map ? attempt(() => new Map(first)) : UNKNOWN;
}

/** Only a pattern with few choices is tried: others could backtrack for ever, even on a short key. */
export function regExpOf(pattern: string, flags: string): unknown {
  const bare = pattern.replace(/\\.|\[(\\.|[^\]\\])*\]/g, "x").replaceAll("(?", "(");
  const count = (signs: RegExp): number => bare.match(signs)?.length ?? 0;
  const isTame = /\)[*+]/.test(bare)
    ? count(/[|?*+{]/g) <= 3
    : count(/[*+{]/g) <= 5 && count(/[|?]/g) <= 12;
  if (!isTame || bare.includes("){")) {
    const names = pattern.match(/__proto__|constructor|prototype/g);
    return names ? new RegExp(names.slice(0, 10).join("|")) : UNKNOWN;
  }
  return attempt(() => new RegExp(pattern, flags.replace(/[gy]/g, "")));
}

/** Whether a pattern matches the name, alone or in a path, but not just any word. */
export function singlesOut(pattern: RegExp, name: string): boolean {
  const matches = (word: string): boolean =>
    [word, `a.${word}.b`, `/${word}/b`].some((text) => pattern.test(text));
  return matches(name) && !matches("conductor");
}

/** Whether a text, a list or a table has the name in it. */
export function lists(value: unknown, name: string): boolean {
  if (value instanceof Set || value instanceof Map) return value.has(name);
  if (Array.isArray(value) || typeof value === "string") return value.includes(name);
  return (
    typeof value === "object" && !!value && value !== Object.prototype && Object.hasOwn(value, name)
  );
}

export function propertyOf(object: unknown, key: unknown): unknown {
  if (!isKnown(object) || object == null || !/^(string|number)$/.test(typeof key)) return UNKNOWN;
  const name = key as string;
  if ((object === DATA || object === OWN_KEYS) && !(name in (object as object))) return UNKNOWN;
  return attempt(() => (object as Record<string, unknown>)[name]);
}

/* eslint-disable @typescript-eslint/no-explicit-any -- these are the operators on any values */
const OPERATORS = new Map<string, (left: any, right: any) => unknown>([
  ["===", (left, right) => left === right],
  ["!==", (left, right) => left !== right],
  ["==", (left, right) => left == right],
  ["!=", (left, right) => left != right],
  ["<", (left, right) => left < right],
  ["<=", (left, right) => left <= right],
  [">", (left, right) => left > right],
  [">=", (left, right) => left >= right],
  ["+", (left, right) => left + right],
  ["-", (left, right) => left - right],
  ["in", (left, right) => left in right],
  ["instanceof", (left, right) => left instanceof right],
]);

const UNARY = new Map<string, (operand: any) => unknown>([
  ["!", (operand) => !operand],
  ["+", (operand) => +operand],
  ["-", (operand) => -operand],
  ["~", (operand) => ~operand],
  ["typeof", (operand) => typeof operand],
]);
/* eslint-enable @typescript-eslint/no-explicit-any */

export function operate(operator: string, ...operands: unknown[]): unknown {
  const apply = (operands.length === 1 ? UNARY : OPERATORS).get(operator);
  if (!apply || !operands.every(isKnown)) return UNKNOWN;
  return attempt(() => apply(operands[0], operands[1]));
}

const lengthOf = (value: unknown): number => {
  const { length } = Object(value) as { length?: unknown };
  return typeof length === "symbol" ? Infinity : Number(length);
};

function attempt(run: () => unknown): unknown {
  try {
    const result = run();
    return lengthOf(result) > MAX_LENGTH ? UNKNOWN : result;
  } catch {
    return UNKNOWN;
  }
}

/** What a function that is out of sight, or too hard to follow, gives if it does as its name says. */
export function guessFromName(name: string, [first, second]: unknown[]): unknown {
  if (!isKnown(first)) return UNKNOWN;
  const [, kind = ""] = /^_*is_?([a-z]+)/i.exec(name) ?? [];
  if (/^_*(has|own)(own\w*|prop\w*|key)?(\$?\d+)?$/i.test(name))
    return applyBuiltin(Object.hasOwn, undefined, [first, second]);
  // Some count a function as an object, and some do not.
  if (/^obj(ect)?$/i.test(kind) && typeof first === "function") return UNKNOWN;
  if (/obj(ect)?(like)?$|^(hash|record)$/i.test(kind)) return typeof first === "object";
  if (/^(function|string|number|undefined)$/i.test(kind))
    return typeof first === kind.toLowerCase();
  if (/^(array|buffer|date|error|promise|regexp|(weak)?(map|set)|symbol)$/i.test(kind))
    return false;
  return UNKNOWN;
}

/** The names of functions that are there to refuse keys. */
export const KEY_CHECK =
  /(?<![gs]et)proto(?!typeOf)|pollut|safe|forbid|illegal|reserved|allowed|blocked|blacklist|danger|(valid|check|assert)\w*(key|prop|path|segment)/i;
