/** Finds the code that Vue's compiler has made of a template, among that of the component's scripts. */
import type * as t from "@babel/types";
import { loadTypes } from "./syntax";

/** Vue calls the first parameter of a render function `_ctx`, for the browser and for the server. */
export function nodesOfTemplate(ast: t.File): t.Node[] {
  const { isFunction, isIdentifier, traverseFast } = loadTypes();
  const found: t.Node[] = [];
  traverseFast(ast.program, (node) => {
    if (isFunction(node) && isIdentifier(node.params[0], { name: "_ctx" })) {
      traverseFast(node.body, (inner) => void found.push(inner));
    }
  });
  return found;
}

/** In Vapor mode a template becomes statements of `setup`, which look like the script's own. */
export const isVapor = (original: string): boolean =>
  /<(script|template)\b[^>]*\svapor[\s>=]/.test(original);
