/** The own-key test with which a loop's author has already filtered its keys. */
import type * as t from "@babel/types";
import { isHelperCall } from "../names";
import { isMember, isNamed, propertyName, unwrap, type Loop } from "../syntax";

/** The name of the variable that a loop's keys go to, if it is a plain one. */
export function loopVariable({ left }: Loop): string | undefined {
  const head = left.type === "VariableDeclaration" ? left.declarations[0].id : unwrap(left);
  return head.type === "Identifier" ? head.name : undefined;
}

/** The call with which a loop's body starts by testing its key, as in `if (has(o, k)) ...`. */
export interface Filter {
  call: t.CallExpression;
  /** The function that is called: `has`, also in `has.call(o, k)`. */
  test: t.Node;
  /** The argument that names the loop's subject, and the one that names its key. */
  operands: [object: t.Node, key: t.Node];
  /** It is `hasOwnProperty` or `hasOwn`. Of another function, only a run can tell. */
  isOwnTest: boolean;
}

export function filterOf(loop: t.ForInStatement): Filter | undefined {
  const call = leadingTest(loop.body);
  let subject: t.Node = unwrap(loop.right);
  if (subject.type === "CallExpression" && isNamed(unwrap(subject.callee), "Object"))
    subject = unwrap(subject.arguments[0] ?? subject);
  if (call?.type !== "CallExpression" || subject.type !== "Identifier") return undefined;

  let test: t.Node = unwrap(call.callee);
  let args: t.Node[] = call.arguments.map(unwrap);
  // An earlier run has made `o.hasOwnProperty(k)` into `helper(o, "hasOwnProperty")(k)`.
  if (isHelperCall(test)) return { call, test, operands: [subject, subject], isOwnTest: true };
  if (isMember(test) && propertyName(test) === "call") test = unwrap(test.object);
  else if (isMember(test) && args.length === 1) args = [unwrap(test.object), ...args];

  const { name } = subject;
  const object = args.find((each) => isNamed(each, name));
  const key = args.find((each) => isNamed(each, loopVariable(loop) ?? ""));
  if (args.length !== 2 || !object || !key) return undefined;
  const method = test.type === "Identifier" ? test.name : propertyName(test);
  const isOwnTest = (method === "hasOwnProperty" || method === "hasOwn") && args[0] === object;
  return isOwnTest || isPlainName(test)
    ? { call, test, operands: [object, key], isOwnTest }
    : undefined;
}

/** The `test` of `if (test && ...) { all of the body }`, or of `if (!test || ...) continue`. */
function leadingTest(body: t.Statement): t.Node | undefined {
  const statements = body.type === "BlockStatement" ? body.body : [body];
  const [first] = statements;
  if (first?.type !== "IfStatement" || first.alternate) return undefined;
  const { consequent } = first;
  const [action] = consequent.type === "BlockStatement" ? consequent.body : [consequent];
  const skips = action?.type === "ContinueStatement" && !action.label;

  let test = unwrap(first.test);
  while (test.type === "LogicalExpression" && test.operator === (skips ? "||" : "&&")) {
    test = unwrap(test.left);
  }
  if (!skips) return statements.length === 1 ? test : undefined;
  return test.type === "UnaryExpression" && test.operator === "!"
    ? unwrap(test.argument)
    : undefined;
}

/** `has` or `utils.has`, which can be read a second time. */
function isPlainName(node: t.Node): boolean {
  const isDotted =
    node.type === "MemberExpression" && !node.computed && node.property.type === "Identifier";
  const variable = isDotted ? node.object : node;
  return variable.type === "Identifier" && variable.name !== "eval";
}
