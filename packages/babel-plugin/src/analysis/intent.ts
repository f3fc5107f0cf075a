/**
 * Lookups that need no guard although their key is a string, because of what the code around them
 * says: the key has been judged already, the author has spelt it out, or the object owns it.
 */
import type * as t from "@babel/types";
import type { Construct, Policy } from "../../../common/src";
import { unwrap } from "../syntax";
import type { References } from "./references";
import type { Roles } from "./roles";
import { isFixed } from "./scopes";
import { isThemeModule } from "./tools";
import { certainly, ownValue, textsOf, valueOf } from "./values";

const BUILTIN_METHODS = new Set([
  "__defineGetter__",
  "__defineSetter__",
  "__lookupGetter__",
  "__lookupSetter__",
  "hasOwnProperty",
  "isPrototypeOf",
  "propertyIsEnumerable",
  "toLocaleString",
  "toString",
  "valueOf",
]);

interface File {
  references: References;
  roles: Roles;
}

/** `object` is missing for the key of a pattern. */
export function isIntended(
  file: File,
  key: t.Node,
  {
    construct,
    object,
    policy,
  }: { construct: Construct; object: t.Node | undefined; policy: Policy },
): boolean {
  const { references } = file;
  const writes = construct === "write" || construct === "update";
  if (forwardsTrapKey(file, key, writes, object)) return true;
  // No data can choose such a key, and "minimal" is there to stop data.
  if (policy.lookups === "minimal" && new Set(literalsOf(references, key)).size === 1) return true;
  if (writes || !object) return false;
  if (references.of.get(key)?.isSpeltOut) return true;
  // `k in {}` asks whether a name is built in.
  if (construct === "in" && object.type === "ObjectExpression" && object.properties.length === 0) {
    return true;
  }
  return meantMethods(references, key) !== undefined || ownsConstant(references, object, key);
}

/**
 * `get: (target, key) => target[key]`: the key was judged where the Proxy was used. A write is only
 * let through to the target, since the judgement made room for the key there and nowhere else.
 */
function forwardsTrapKey(
  { references, roles }: File,
  key: t.Node,
  writes: boolean,
  object?: t.Node,
): boolean {
  const { binding, intercepted } = references.of.get(key) ?? {};
  const trap = binding && !intercepted && isFixed(binding) && roles.traps.proven.get(binding);
  if (!trap || !writes) return Boolean(trap);
  const target = object && references.of.get(object)?.binding;
  return target !== undefined && target === trap.params[0] && isFixed(target);
}

/** `var has = "hasOwnProperty"; o[has](k)`: the names, if `key` is called and only holds such names. */
export function meantMethods(references: References, key: t.Node): string[] | undefined {
  const names = references.of.get(unwrap(key))?.isCalled ? literalsOf(references, key) : undefined;
  return names?.every((name) => BUILTIN_METHODS.has(name)) ? names : undefined;
}

/** The texts that a variable holds, if it is only ever given a few literals. */
function literalsOf(references: References, key: t.Node): string[] | undefined {
  // It need not have been assigned yet, and may be a script's global: legacy code has it so.
  const { binding, intercepted } = references.of.get(unwrap(key)) ?? {};
  if (!binding || binding.opaque || binding.scope.evals || intercepted) return undefined;
  return textsOf(certainly(references, { kind: "either", parts: binding.values }));
}

/**
 * `const table = { a: 1 }, K = "a"; table[K]`, or `icons[K]` on a namespace. Bundlers and
 * compile-time evaluators work these out, and a guard would stop them.
 */
function ownsConstant(references: References, object: t.Node, key: t.Node): boolean {
  const names = textsOf(certainly(references, valueOf(references, key)));
  if (!names || names.some(isBuiltinName)) return false;
  const { kind, source } = references.of.get(object)?.binding ?? {};
  if (kind === "namespace" || isThemeModule(source)) return true;
  const tables = references.deletes
    ? undefined
    : certainly(references, valueOf(references, object));
  return tables?.every((each) => names.every((name) => ownValue(each, name))) ?? false;
}

function isBuiltinName(name: string): boolean {
  return BUILTIN_METHODS.has(name) || name === "constructor" || name === "__proto__";
}
