/**
 * TypeScript knows from `o[k] = []`, or from a test of `o[k]`, that a later `o[k]` is there. It does
 * not once a helper stands for either, so the later one gets a `!`.
 */
import type * as t from "@babel/types";
import { isCall, isMember, type Site } from "../../../babel-plugin/src";
import type { Draft } from "./draft";

const NEEDS_VALUE =
  /^((Return|ForOf)Statement|(Binary|Assignment)Expression|VariableDeclarator|SpreadElement)$/;

/** `alike` are a function's lookups of one key in one object, of which a mend has replaced some. */
export function keepNarrowing({ patches, script }: Draft, alike: readonly Site[]): void {
  for (const { node, construct } of alike.slice(1)) {
    const parent = script.tree.parentOf(node) as t.Node;
    const isOptional = "optional" in parent && parent.optional;
    const needsValue = isMember(parent) || isCall(parent) || NEEDS_VALUE.test(parent.type);
    if (needsValue && !isOptional && (construct === "read" || construct === "call"))
      patches.around(node, "", "!");
  }
}
