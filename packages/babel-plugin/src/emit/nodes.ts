/** Builds nodes. They are plain objects: the same in Babel 7 and 8, and quick to make. */
import type * as t from "@babel/types";
import { unwrap } from "../syntax";

type Expression = t.Expression;
export type Target = t.AssignmentExpression["left"];

export const identifier = (name: string): t.Identifier => ({ type: "Identifier", name });
export const string = (value: string): t.StringLiteral => ({ type: "StringLiteral", value });
export const number = (value: number): t.NumericLiteral => ({ type: "NumericLiteral", value });
export const boolean = (value: boolean): t.BooleanLiteral => ({ type: "BooleanLiteral", value });
export const nullLiteral = (): t.NullLiteral => ({ type: "NullLiteral" });
export const voidZero = (): Expression => unary("void", number(0));

export function array(elements: Expression[]): t.ArrayExpression {
  return { type: "ArrayExpression", elements };
}

export function call(callee: Expression, args: Expression[]): t.CallExpression {
  return { type: "CallExpression", callee, arguments: args };
}

/** `object[property]` */
export function index(object: Expression, property: Expression): t.MemberExpression {
  return { type: "MemberExpression", object, property, computed: true };
}

/** `object.name` */
export function dot(object: Expression, name: string): t.MemberExpression {
  return { type: "MemberExpression", object, property: identifier(name), computed: false };
}

export function unary(operator: "!" | "void", argument: Expression): Expression {
  return { type: "UnaryExpression", operator, argument, prefix: true };
}

export function equals(left: Expression, right: Expression): Expression {
  return { type: "BinaryExpression", operator: "===", left, right };
}

export function conditional(
  test: Expression,
  consequent: Expression,
  alternate: Expression,
): Expression {
  return { type: "ConditionalExpression", test, consequent, alternate };
}

export function sequence(expressions: Expression[]): Expression {
  return expressions.length === 1 ? expressions[0] : { type: "SequenceExpression", expressions };
}

export function assign(left: Target, right: Expression): t.AssignmentExpression {
  return { type: "AssignmentExpression", operator: "=", left, right };
}

/** `name = value`, without giving an anonymous function that name. */
export function store(name: string, value: Expression): t.AssignmentExpression {
  return assign(identifier(name), takesName(value) ? sequence([number(0), value]) : value);
}

/** Whether `value` is a function or class, which is named after what it is assigned to. */
export function takesName(value: Expression): boolean {
  return /^(Arrow)?FunctionExpression$|^ClassExpression$/.test(unwrap(value).type);
}

/** It has the location of `origin`, since Metro refuses a function without one. */
export function arrow(
  origin: t.Node,
  params: t.Function["params"],
  body: t.BlockStatement | Expression,
): t.ArrowFunctionExpression {
  const expression = body.type !== "BlockStatement";
  return {
    type: "ArrowFunctionExpression",
    params: params as t.ArrowFunctionExpression["params"],
    body,
    expression,
    async: false,
    loc: origin.loc,
  };
}

export function property(key: Expression, value: t.Node, computed: boolean): t.ObjectProperty {
  return { type: "ObjectProperty", key, value: value as Expression, computed, shorthand: false };
}

export function objectPattern(properties: t.ObjectPattern["properties"]): t.ObjectPattern {
  return { type: "ObjectPattern", properties };
}

/** `left = right` inside a pattern. */
export function withDefault(left: t.Node, right: Expression): t.AssignmentPattern {
  return { type: "AssignmentPattern", left: left as t.AssignmentPattern["left"], right };
}

export function statement(expression: Expression): t.ExpressionStatement {
  return { type: "ExpressionStatement", expression };
}

export function block(body: t.Statement[]): t.BlockStatement {
  return { type: "BlockStatement", body, directives: [] };
}

export function declarator(id: t.Node, init?: Expression): t.VariableDeclarator {
  return { type: "VariableDeclarator", id: id as t.VariableDeclarator["id"], init };
}

export function declaration(
  kind: t.VariableDeclaration["kind"],
  declarations: t.VariableDeclarator[],
): t.VariableDeclaration {
  return { type: "VariableDeclaration", kind, declarations };
}

/** Makes source maps point from `node` to `origin`. */
export function at<Built extends t.Node>(origin: t.Node, node: Built): Built {
  node.loc = origin.loc;
  return node;
}

/** Hands the comments of `origin` to the node that replaces it. */
export function replacing<Built extends t.Node>(origin: t.Node, node: Built): Built {
  if (origin.leadingComments) node.leadingComments = origin.leadingComments;
  if (origin.trailingComments) node.trailingComments = origin.trailingComments;
  origin.leadingComments = origin.trailingComments = null;
  return node;
}

/** A second use of a variable or of `this`. */
export function again(node: t.Node): Expression {
  return at(node, node.type === "Identifier" ? identifier(node.name) : { type: "ThisExpression" });
}
