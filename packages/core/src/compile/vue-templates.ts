/** Finds the code that Vue's compiler has made of a template, among that of the component's scripts. */
import type * as t from "@babel/types";
import { loadTypes } from "./syntax";

/** Vue calls the first parameter of a render function `_ctx`, for the browser and for the server. */
export function isInRenderFunction(ast: t.File): (node: t.Node) => boolean {
  const { isFunction, isIdentifier, traverseFast } = loadTypes();
  const found: t.Node[] = [];
  traverseFast(ast.program, (node) => {
    if (isFunction(node) && isIdentifier(node.params[0], { name: "_ctx" })) found.push(node.body);
  });
  return ({ start, end }) =>
    found.some((body) => Number(body.start) <= Number(start) && Number(end) <= Number(body.end));
}

/** In Vapor mode a template becomes statements of `setup`, which look like the script's own. */
export const isVapor = (original: string): boolean =>
  /<(script|template)\b[^>]*\svapor[\s>=]/.test(original);
