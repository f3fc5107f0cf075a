/** Mends every lookup in a dictionary at once, where it is made. */
import type * as t from "@babel/types";
import { type Dictionary, endOf, startOf } from "../../../babel-plugin/src";
import type { Draft } from "./draft";
import type { Script } from "./script";

/** In TypeScript only an empty literal whose type is written out can go, or that type would be lost. */
export function canRemovePrototype({ style, tree }: Script, { literals }: Dictionary): boolean {
  const hasType = (literal: t.Node): boolean => {
    const user = tree.userOf(literal);
    return (
      tree.parentOf(literal)?.type === "TSAsExpression" ||
      (user.type === "VariableDeclarator" && !!(user.id as t.Identifier).typeAnnotation)
    );
  };
  return !style.isTyped || literals.every((each) => each.properties.length === 0 && hasType(each));
}

export function removePrototype({ patches, script }: Draft, { literals }: Dictionary): void {
  const { layout, tree, variables } = script;
  for (const literal of literals) {
    const inside = startOf(literal) + 1;
    const scopes = [...tree.upFrom(literal)].flatMap(
      (it) => variables.references.scopes.get(it) ?? [],
    );
    const hasObject = !(scopes[0] ?? variables.references.top).lookUp("Object");
    if (hasObject && /^\{\s*\}$/.test(layout.textOf(literal))) {
      patches.replace(startOf(literal), endOf(literal), "Object.create(null)");
    } else {
      const [space] = /^[ \t]*(\r\n|[\r\n])?[ \t]*/.exec(
        layout.text.slice(inside, endOf(literal)),
      ) ?? [""];
      patches.close(inside, `${space}__proto__: null,${space ? "" : " "}`);
    }
  }
}
