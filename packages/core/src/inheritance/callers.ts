/** Follows a value back through its file, to see whether a caller in another file can supply it. */
import type * as t from "@babel/types";
import { type Facts, isCall, isMember, memoized, unwrap } from "../../../babel-plugin/src";
import { isExposed, isFunction, onceEach } from "./exposure";

export class Callers {
  constructor(private readonly variables: Facts["variables"]) {}

  /** Whether the expression may be an argument of an exported function, or a part of one. */
  supply(expression: t.Node): boolean {
    const isSupplied: (node: t.Node) => boolean = onceEach((wrapped) => {
      const node = unwrap(wrapped);
      return isFunction(node)
        ? false
        : this.#isArgument(node) || this.#sourcesOf(node).some(isSupplied);
    }, new Set());
    return isSupplied(expression);
  }

  #isArgument(node: t.Node): boolean {
    const { tree } = this.variables;
    const user = tree.userOf(node);
    if (isFunction(user) && user.params.some((each) => each === node)) return this.#isExposed(user);
    const isArguments = node.type === "Identifier" && node.name === "arguments";
    return isArguments && this.#isExposed(tree.functionOf(node));
  }

  readonly #isExposed = memoized((fn: t.Node) => isExposed(fn, this.variables));

  /** One step back. From a name that is being given a value, the step leads out of its pattern. */
  #sourcesOf(node: t.Node): t.Node[] {
    const uses = this.variables.references.of.get(node)?.binding?.uses ?? [];
    return [...uses.map((use) => use.node), ...this.#givenTo(node), ...this.#partsOf(node)];
  }

  #givenTo(target: t.Node): t.Node[] {
    const user = this.variables.tree.userOf(target);
    if (user.type === "VariableDeclarator" && user.id === target) {
      const loop = this.variables.tree.userOf(this.variables.tree.userOf(user));
      return user.init ? [user.init] : loop.type === "ForOfStatement" ? [loop.right] : [];
    }
    if (user.type === "AssignmentExpression") return user.left === target ? [user.right] : [];
    if (user.type === "AssignmentPattern") return user.left === target ? [user] : [];
    if (/^(ArrayPattern|RestElement|TSParameterProperty)$/.test(user.type)) return [user];
    if (user.type === "ObjectProperty" && user.value === target) {
      const owner = this.variables.tree.userOf(user);
      return owner.type === "ObjectPattern" ? [owner] : [];
    }
    const index = isFunction(user) ? user.params.findIndex((each) => each === target) : -1;
    return index < 0 ? [] : this.#argumentsOf(user, index);
  }

  /** What the file's own calls pass. A callback gets the items of the list whose method takes it. */
  #argumentsOf(fn: t.Node, index: number): t.Node[] {
    const { tree, references } = this.variables;
    const user = tree.userOf(fn);
    const name = user.type === "VariableDeclarator" ? user.id : "id" in fn && fn.id;
    const uses = (name && references.of.get(name)?.binding?.uses) || [];
    return [fn, ...uses.map(({ node }) => node)].flatMap((callee) => {
      const call = tree.userOf(callee);
      if (!isCall(call) && call.type !== "NewExpression") return [];
      if (unwrap(call.callee) === callee) return call.arguments[index] ?? [];
      return isMember(call.callee) ? call.callee.object : call.arguments;
    });
  }

  #partsOf(node: t.Node): t.Node[] {
    if (isMember(node))
      return node.object.type === "ThisExpression" ? this.#storedIn(node) : [node.object];
    if (node.type === "LogicalExpression") return [node.left, node.right];
    if (node.type === "ConditionalExpression") return [node.consequent, node.alternate];
    if (node.type === "AssignmentExpression") return [node.right];
    if (node.type === "SpreadElement") return [node.argument];
    const isBoxed = isCall(node) && this.variables.references.isGlobal(node.callee, "Object");
    return isBoxed ? node.arguments : [];
  }

  /** For `this.options`: all that the file assigns to it, and TypeScript's `constructor(private options)`. */
  #storedIn({ property }: t.MemberExpression | t.OptionalMemberExpression): t.Node[] {
    return this.#fields(this.variables).get(nameOf(property)) ?? [];
  }

  readonly #fields = memoized(({ tree }: Facts["variables"]) => {
    const fields = new Map<string | undefined, t.Node[]>();
    for (const node of tree.nodes) {
      const isField =
        isMember(node) && node.object.type === "ThisExpression" && tree.isAssigned(node);
      const key = isField ? node.property : node.type === "TSParameterProperty" && node.parameter;
      const name = key && nameOf(key);
      if (name && !fields.get(name)?.push(node)) fields.set(name, [node]);
    }
    return fields;
  });
}

function nameOf(node: t.Node): string | undefined {
  if (node.type === "PrivateName") return `#${node.id.name}`;
  if (node.type === "AssignmentPattern") return nameOf(node.left);
  return node.type === "Identifier" ? node.name : undefined;
}
