/** Finds the code that Vue's compiler has made of a template, among that of the component's scripts. */
import type { Path } from "../../../babel-plugin/src";
import { loadTypes } from "./syntax";

/** Vue calls the first parameter of a render function `_ctx`, for the browser and for the server. */
export function isInTemplate(path: Path): boolean {
  const { isFunction, isIdentifier } = loadTypes();
  for (let around = path.parent; around; around = around.parent) {
    const { node } = around;
    if (isFunction(node) && isIdentifier(node.params[0], { name: "_ctx" })) return true;
  }
  return false;
}

/** In Vapor mode a template becomes statements of `setup`, which look like the script's own. */
export const isVapor = (original: string): boolean =>
  /<(script|template)\b[^>]*\svapor[\s>=]/.test(original);
