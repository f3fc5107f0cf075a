/** Which of a file's functions other files can call. Where that is unclear, they can. */
import type * as t from "@babel/types";
import { type Binding, type Facts, isCall, isMember, unwrap } from "../../../babel-plugin/src";

/** The value of such a node is one of its parts, or holds them. */
const HOLDS_PARTS =
  /^(Object|Array|Conditional|Logical|Sequence|Await)Expression$|Property$|^(ClassBody|SpreadElement)$/;

export const isFunction = (node: t.Node): node is t.Function => "params" in node && "body" in node;

/** Makes a search through a graph end. Each step that it has been to counts as a dead end. */
export function onceEach<Step>(
  visit: (step: Step) => boolean,
  seen: Set<unknown>,
): (step: Step) => boolean {
  return (step) => !seen.has(step) && Boolean(seen.add(step)) && visit(step);
}

export function isExposed(start: t.Node, variables: Facts["variables"]): boolean {
  const { tree, references } = variables;
  const seen = new Set<unknown>();

  /** Whether the node's value gets out of the file. */
  const escapes = onceEach((node: t.Node): boolean => {
    const user = tree.userOf(node);
    if (user.type.startsWith("Export") || user.type === "TSExportAssignment") return true;
    if (/^(Function|Class)Declaration$/.test(node.type)) return isShared(nameOf(node));
    if (HOLDS_PARTS.test(user.type) || /^Class/.test(user.type)) return escapes(user);
    if (user.type === "VariableDeclarator") return isShared(user.id);
    if (user.type === "AssignmentExpression")
      return user.right === tree.wrapped(node) && (isShared(user.left) || escapes(user));
    if (user.type === "ReturnStatement" || user.type === "ArrowFunctionExpression")
      return resultEscapes(tree.functionOf(user));
    if (isMember(user)) return user.object === tree.wrapped(node) && escapes(user);
    if (!isCall(user) && user.type !== "NewExpression") return false;
    if (unwrap(user.callee) === node) return user.type === "NewExpression" && escapes(user);
    // A wrapper gives it back, and `Object.assign` and its kind attach it to their first argument.
    const [first] = user.arguments;
    return escapes(user) || (unwrap(first) !== node && isShared(first));
  }, seen);

  /** That of a module's factory does, as in UMD and AMD. */
  function resultEscapes(fn: t.Node): boolean {
    const user = tree.userOf(fn);
    const isFactory =
      isCall(user) && unwrap(user.callee) !== fn && tree.functionOf(user) === tree.program;
    const calls = (bindingOf(nameOf(fn))?.uses ?? []).map(({ node }) => tree.userOf(node));
    return isFactory || escapes(fn) || [user, ...calls].filter(isCall).some(escapes);
  }

  /** Whether other files can reach what is stored in this variable, or in a property of it. */
  function isShared(wrapped: t.Node | undefined): boolean {
    const node = wrapped && unwrap(wrapped);
    if (!node) return false;
    if (isMember(node)) return isShared(node.object);
    if (node.type === "ThisExpression") {
      const owner = tree.functionOf(node);
      return owner === tree.program || escapes(owner);
    }
    const binding = bindingOf(node);
    return binding ? isSharedVariable(binding) : node.type === "Identifier";
  }

  const isSharedVariable = onceEach(
    (binding: Binding): boolean =>
      binding.kind === "param" ||
      (binding.scope === references.top && !variables.isTopPrivate) ||
      variables.isExported(binding) ||
      variables.readsOf(binding).some(({ node }) => !isOwnName(node) && escapes(node)) ||
      // const proto = Parser.prototype, or const app = module.exports = {}
      variables.writesOf(binding).some(({ node }) => isShared(valueGivenTo(node))),
    seen,
  );

  function valueGivenTo(name: t.Node): t.Node | undefined {
    const user = tree.userOf(name);
    const value = user.type === "VariableDeclarator" && user.init ? unwrap(user.init) : undefined;
    return value?.type === "AssignmentExpression" ? value.left : value;
  }

  const bindingOf = (node: t.Node | undefined): Binding | undefined =>
    node && references.of.get(node)?.binding;
  const isOwnName = (node: t.Node): boolean => {
    const user = tree.userOf(node);
    return nameOf(user) === node && !tree.userOf(user).type.startsWith("Export");
  };
  const nameOf = (node: t.Node): t.Node | undefined => ("id" in node && node.id) || undefined;

  return escapes(start);
}
