// Writes a helper's syntax tree as a list of tokens, which the SWC twin reads in emit/trees.rs.
// A node is its tag and then its fields. A list is its length and then its items. "" is no node.

/** By Babel's type of node: the tag, and the fields in order. */
const NODES = {
  ArrayExpression: "array elements",
  AssignmentExpression: "assign operator left right",
  BinaryExpression: "binary operator left right",
  BlockStatement: "block directives body",
  BooleanLiteral: "boolean value",
  CallExpression: "call callee arguments",
  CatchClause: "catch param body",
  ConditionalExpression: "cond test consequent alternate",
  Directive: "do value",
  DirectiveLiteral: "string value",
  ExpressionStatement: "do expression",
  ForInStatement: "forin left right body",
  ForStatement: "for init test update body",
  FunctionDeclaration: "function id params body",
  FunctionExpression: "function params body",
  Identifier: "id name",
  IfStatement: "if test consequent alternate",
  LogicalExpression: "binary operator left right",
  MemberExpression: "member computed object property",
  NewExpression: "new callee arguments",
  NullLiteral: "null",
  NumericLiteral: "number value",
  ObjectExpression: "object properties",
  ObjectProperty: "entry key value",
  ReturnStatement: "return argument",
  StringLiteral: "string value",
  ThisExpression: "this",
  TryStatement: "try block handler finalizer",
  UnaryExpression: "unary operator argument",
  UpdateExpression: "update operator prefix argument",
  VariableDeclaration: "var declarations",
  VariableDeclarator: "entry id init",
  WhileStatement: "while test body",
};

export function tokensOf(value) {
  if (Array.isArray(value)) return [value.length, ...value.flatMap(tokensOf)];
  if (value === null) return [""];
  if (typeof value !== "object") {
    if (/[\t\n]/.test(value)) throw new Error("A helper has a string with a tab or a line end.");
    return [value];
  }
  if (!Object.hasOwn(NODES, value.type)) throw new Error(`A helper has a ${value.type}.`);
  const [tag, ...fields] = NODES[value.type].split(" ");
  return [tag, ...fields.flatMap((field) => tokensOf(value[field]))];
}
