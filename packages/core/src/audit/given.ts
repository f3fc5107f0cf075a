/** What a declaration, an assignment, a loop or a pattern gives to one variable. */
import type * as t from "@babel/types";
import type { Tree } from "../../../babel-plugin/src";
import { isFunction, nameOf, paramsOf } from "./nodes";

/** The way from a value to something in it. Each part is a property's name, or one of those below. */
export type Path = readonly string[];

/** Any element or property. */
export const ELEMENT = "<element>";
/** The name of any property. */
export const KEY = "<key>";
/** Anything at any depth, or a piece of a text. Nothing comes after it. */
export const WITHIN = "<within>";

export interface Given {
  /** An expression, a declaration, an import's specifier, or the function whose parameter it is. */
  node: t.Node;
  path: Path;
  parameter?: Parameter;
}

export interface Parameter {
  index: number;
  /** It is a list of the arguments from `index` on. */
  isRest: boolean;
  /** Its name or its pattern. */
  node: t.Node;
}

/** `target` is the name, where it is written to. A default makes a second value. */
export function givenTo(tree: Tree, target: t.Node): Given[] {
  const given: Given[] = [];
  let path: Path = [];
  for (let node = tree.wrapped(target); ; node = tree.wrapped(tree.userOf(node))) {
    const user = tree.userOf(node);
    switch (user.type) {
      case "AssignmentPattern":
        given.push({ node: user.right, path });
        break;
      case "ObjectProperty": {
        const name = nameOf(user);
        path = [name ?? ELEMENT, ...path];
        break;
      }
      case "ArrayPattern":
        if (node.type !== "RestElement")
          path = [`${(user.elements as t.Node[]).indexOf(node)}`, ...path];
        break;
      case "VariableDeclarator":
        if (user.init) return [...given, { node: user.init, path }];
        break;
      case "ObjectPattern":
      case "RestElement":
      case "TSParameterProperty":
      case "VariableDeclaration":
        break;
      case "AssignmentExpression":
        return [...given, { node: user.operator === "=" ? user.right : user, path }];
      case "ForInStatement":
        return [{ node: user.right, path: [KEY] }];
      case "ForOfStatement":
        return [...given, { node: user.right, path: [ELEMENT, ...path] }];
      default: {
        if (!isFunction(user)) return given;
        const [index, isRest] = [paramsOf(user).indexOf(node), node.type === "RestElement"];
        return [...given, { node: user, path, parameter: { index, isRest, node } }];
      }
    }
  }
}

export const isIndex = (part: string): boolean => /^\d+$/.test(part);

/** Whether what is stored under one part can be found under the other. */
export function overlaps(stored: string, wanted: string): boolean {
  if (wanted === WITHIN || stored === wanted) return true;
  return wanted === ELEMENT ? stored !== KEY : stored === ELEMENT && isIndex(wanted);
}

/** What is left of a path, one level down. */
export const below = (path: Path): Path => (path[0] === WITHIN ? path : path.slice(1));
