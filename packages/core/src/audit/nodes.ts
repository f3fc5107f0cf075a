/** Questions about nodes that need no context. */
import type * as t from "@babel/types";
import { type Call, isMember, keyName, literalName, unwrap } from "../../../babel-plugin/src";

export type Invocation = Call | t.NewExpression;

/** The methods that call back with each element of a list. The second kind puts a total first. */
export const ITERATES = /^(every|filter|find|findIndex|findLast|flatMap|forEach|map|some)$/;
export const REDUCES = /^_?(reduce|fold)/;

const FUNCTIONS = new Set([
  "ArrowFunctionExpression",
  "ClassMethod",
  "ClassPrivateMethod",
  "FunctionDeclaration",
  "FunctionExpression",
  "ObjectMethod",
]);

export const isFunction = (node: t.Node): node is t.Function => FUNCTIONS.has(node.type);

export const isClass = (node: t.Node): node is t.Class =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression";

export const isInvocation = (node: t.Node): node is Invocation =>
  node.type === "CallExpression" ||
  node.type === "OptionalCallExpression" ||
  node.type === "NewExpression";

export const sizeOf = ({ start, end }: t.Node): number => (end ?? 0) - (start ?? 0);

/** The fixed name in `a.b`, `a["b"]`, `a[0]` or `a.#b`, or that of a property or class member. */
export function nameOf(node: t.Node): string | undefined {
  const key = isMember(node) ? node.property : "key" in node ? node.key : undefined;
  if (key?.type === "PrivateName") return `#${key.id.name}`;
  if (key?.type === "NumericLiteral" || key?.type === "StringLiteral") return `${key.value}`;
  return literalName(node) ?? keyName(node);
}

/** The `f` of `f()`, and of the `(0, f)()` that compilers write. */
export function calleeOf({ callee }: Invocation): t.Node {
  const node = unwrap(callee);
  return node.type === "SequenceExpression" ? unwrap(node.expressions.at(-1) ?? node) : node;
}

/** A call, with `.call` and `.apply` seen through. */
export interface Application {
  callee: t.Node;
  /** The name of the function or the method. */
  name: string;
  receiver: t.Node | undefined;
  args: t.Node[];
}

export function applicationOf(call: Invocation): Application {
  let callee = calleeOf(call);
  let receiver: t.Node | undefined = isMember(callee) ? callee.object : undefined;
  let args: t.Node[] = call.arguments;
  const how = literalName(callee);
  if (receiver && (how === "call" || how === "apply")) {
    callee = unwrap(receiver);
    [receiver, ...args] = args;
    if (how === "apply")
      args = args.map((argument) => ({ type: "SpreadElement", argument }) as t.SpreadElement);
  }
  const name = callee.type === "Identifier" ? callee.name : (nameOf(callee) ?? "");
  return { callee, name, receiver, args };
}

/** TypeScript's `this` stands among the parameters, but is no argument. */
export function paramsOf({ params }: t.Function): t.Node[] {
  const [first] = params;
  return first?.type === "Identifier" && first.name === "this" ? params.slice(1) : params;
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Whether an argument may hold something from outside. */
export const isData = (node: t.Node): boolean =>
  !/^(?!Template)\w+Literal$/.test(node.type) && !isFunction(node);
