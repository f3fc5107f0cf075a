/** Generated names, and how to know generated code when it comes round again. */
import type * as t from "@babel/types";
import { isCall, unwrap } from "./syntax";

const GENERATED = /^_ownkey\d*_/;

/** Starts the aliases that name an object in an error: `_$handlers[name] is not a function`. */
export const ALIAS_PREFIX = "_$";

/** Every file that ownkey 0.1 changed calls one of these, and no later output does. */
const V1_HELPERS = new Set(
  "guard writeKey slot contains ownKeys inheritedKeys watch watchIn watchLoop watchTurn".split(" "),
);

export const isV1Helper = (name: string): boolean => V1_HELPERS.has(name);

/** The prefix of `name`, if it is of the reserved form. */
export function generatedPrefix(name: string): string | undefined {
  return name.startsWith("_ownkey") ? GENERATED.exec(name)?.[0] : undefined;
}

/** A prefix that no name in the file has. */
export function freshPrefix(taken: ReadonlySet<string>): string {
  let prefix = "_ownkey_";
  for (let count = 2; taken.has(prefix); count++) prefix = `_ownkey${count}_`;
  return prefix;
}

/** Tells apart the top-level variables of scripts that share one global scope (FNV-1a). */
export function sourceTag(source: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < source.length; index++) {
    hash = Math.imul(hash ^ source.charCodeAt(index), 0x01000193);
  }
  return `$${(hash >>> 0).toString(16).padStart(8, "0")}`;
}

/** Whether an earlier run wrote this: a temporary, a store to one, or a helper's result. */
export function isGenerated(wrapped: t.Node): boolean {
  const node = unwrap(wrapped);
  switch (node.type) {
    case "Identifier":
      return generatedPrefix(node.name) !== undefined;
    case "CallExpression":
    case "OptionalCallExpression":
      return isHelperCall(node);
    case "AssignmentExpression":
      return isGenerated(node.left);
    default:
      return false;
  }
}

/** `helper(...)`, or a call of its result. */
export function isHelperCall(node: t.Node): boolean {
  if (!isCall(node)) return false;
  const callee = isCall(node.callee) ? node.callee.callee : node.callee;
  return callee.type === "Identifier" && isGenerated(callee);
}

/** Whether an earlier run put this guard, or a temporary that holds one, in the place of a lookup's object. */
export function isGuardedObject(wrapped: t.Node): boolean {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return isGenerated(node);
  return isHelperCall(node.type === "AssignmentExpression" ? node.right : node);
}

/** `when(base, helper)` */
export function isWhenCall(node: t.Node): boolean {
  return (
    isCall(node) &&
    node.callee.type === "Identifier" &&
    isGenerated(node.callee) &&
    node.callee.name.endsWith("_when")
  );
}
