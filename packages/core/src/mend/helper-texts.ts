/**
 * The small functions that a mend may add to a file. `«»` is for TypeScript alone, `OWN(` is the
 * own-key test, and `LET` and `CONST` declare.
 */

export interface Helper {
  name: string;
  comment?: string;
  /** All that follows the name. `$0`, `$1` and so on stand for the names of `calls`. */
  text: string;
  calls: Helper[];
}

/** The helpers that apply one value of the `lookups` option. */
export interface Rule {
  isHidden: Helper;
  /** Whether a write must make the key its own first. */
  isIntercepted: Helper;
  get: Helper;
  getMethod: Helper;
  isIn: Helper;
  holderOf: Helper;
}

const LOOKUP = "«<T, K extends keyof T>»(object«: T», key«: K»)";

const FIND_OWNER = `(object«: unknown», key«: unknown»)«: boolean» {
  LET owner«: any» = object === undefined ? null : object;
  while (owner !== null && !OWN(owner, key« as string»)) {
    owner = Object.getPrototypeOf(Object(owner));
  }
  CONST isName = !/number|bigint|symbol/.test(typeof key);
  if (!isName || owner === null || owner === object) return false;`;

const isBuiltIn: Helper = {
  name: "isBuiltIn",
  comment: 'Whether the key is only found because all objects inherit it, like "toString".',
  text: `${FIND_OWNER}
  CONST isRoot = !Object.getPrototypeOf(owner) && "isPrototypeOf" in owner;
  return isRoot || String(key) === "constructor";
}`,
  calls: [],
};

const isInherited: Helper = {
  name: "isInherited",
  comment: "Whether the key is a name that only a prototype has.",
  text: `${FIND_OWNER}
  return true;
}`,
  calls: [],
};

const isProtoOrBuiltIn: Helper = {
  name: "isProtoOrBuiltIn",
  text: `(object«: unknown», key«: unknown»)«: boolean» {
  if (String(key) === "__proto__") return $0(object, key);
  return $1(object, key);
}`,
  calls: [isInherited, isBuiltIn],
};

function ruleFor(isHidden: Helper, isIntercepted: Helper, getter: string): Rule {
  const get: Helper = {
    name: getter,
    text: `${LOOKUP}«: T[K]» {
  return $0(object, key) ? undefined«!» : object[key];
}`,
    calls: [isHidden],
  };
  const getMethod: Helper = {
    name: "getMethod",
    text: `${LOOKUP}«: T[K]» {
  CONST method«: any» = $0(object, key);
  if (typeof method !== "function") return method;
  return Function.prototype.bind.call(method, object);
}`,
    calls: [get],
  };
  const isIn: Helper = {
    name: "isIn",
    text: `(key«: any», object«: any»)«: boolean» {
  return !$0(object, key) && key in object;
}`,
    calls: [isHidden],
  };
  const holderOf: Helper = {
    name: "holderOf",
    text: `«<T>»(object«: T», key«: unknown»)«: T» {
  return $0(object, key) ? Object.create(null) : object;
}`,
    calls: [isHidden],
  };
  return { isHidden, isIntercepted, get, getMethod, isIn, holderOf };
}

export const DEFAULT_RULE = ruleFor(isBuiltIn, isBuiltIn, "getUnlessBuiltIn");
export const OWN_RULE = ruleFor(isInherited, isProtoOrBuiltIn, "getUnlessInherited");

/** For an object literal, where both rules come to an own-key test. */
export const getOwn: Helper = {
  name: "getOwn",
  text: `${LOOKUP}«: T[K]» {
  CONST isOwn = OWN(object« as object», key);
  return isOwn ? object[key] : undefined«!»;
}`,
  calls: [],
};

/** A write that fails only throws in strict code, so a strict site in a sloppy file needs `isStrict`. */
export function setOwn(rule: Rule, isStrict: boolean): Helper {
  const directive = isStrict ? '\n  "use strict";' : "";
  return {
    name: "setOwn",
    comment: 'Unlike an assignment, this treats "__proto__" as a key like any other.',
    text: `«<T, K extends keyof T, V extends T[K]>»(object«: T», key«: K», value«: V»)«: V» {${directive}
  LET target = object;
  if ($0(object, key)) {
    if (Object.isExtensible(object)) {
      Object.defineProperty(object, key, {
        __proto__: null,
        configurable: true,
        enumerable: true,
        writable: true,
      }« as PropertyDescriptor»);
    } else {
      target = Object.freeze(Object.create(null));
    }
  }
  target[key] = value;
  return value;
}`,
    calls: [rule.isIntercepted],
  };
}

export function entryOf(get: Helper, set: Helper): Helper {
  return {
    name: "entryOf",
    comment: "Its value stands for object[key], where that is updated or assigned to.",
    text: `${LOOKUP}«: { value: T[K] }» {
  return {
    get value() {
      return $0(object, key);
    },
    set value(value) {
      $1(object, key, value);
    },
  };
}`,
    calls: [get, set],
  };
}
