/** Generated names, and how to know generated code when it comes round again. */
import type { types as t } from "@babel/core";
import { unwrap } from "./syntax";

const GENERATED = /^_ownkey\d*_/;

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
      return node.callee.type === "Identifier" && isGenerated(node.callee);
    case "AssignmentExpression":
      return isGenerated(node.left);
    default:
      return false;
  }
}
