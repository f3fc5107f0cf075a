/**
 * Destructuring: finds the patterns that hold a guarded key, wherever they stand, and puts their
 * steps in their place.
 *
 *     const { [k]: v } = o;  ->  const { [k]: v } = at(o, k);
 *     const { a, [k]: v } = o;
 *     ->  const { a } = (s = o), { [n]: v } = (n = toKey(k), at(s, n));
 */
import type * as t from "@babel/types";
import { isVueMacro } from "../analysis/tools";
import { within, type Context } from "../context";
import {
  again,
  assign,
  at,
  block,
  declaration,
  declarator,
  identifier,
  replacing,
  sequence,
  statement,
  store,
  type Target,
} from "../emit/nodes";
import { guardCall, isRepeatable, rewriteInPlace, rewriteReordered } from "../emit/templates";
import { boundNames, onlyProperty, unwrap } from "../syntax";
import { needsSplit, split } from "./steps";
import { rewriteTarget } from "./writes";

/** Rewrites the expressions inside a pattern, and notes its keys that need a guard. */
export function visitPattern<Given extends t.Node>(cx: Context, given: Given): Given {
  const node: t.Node = given;
  switch (node.type) {
    case "ObjectPattern":
      for (const property of node.properties) visitPattern(cx, property);
      return given;
    case "ObjectProperty":
      if (node.computed) node.key = rewriteInPlace(cx, node.key as t.Expression);
      visitPattern(cx, node.value);
      return given;
    case "ArrayPattern":
      for (const element of node.elements) if (element) visitPattern(cx, element);
      return given;
    case "AssignmentPattern":
      visitPattern(cx, node.left);
      node.right = rewriteReordered(cx, node.right);
      return given;
    case "RestElement":
      visitPattern(cx, node.argument);
      return given;
    case "TSParameterProperty":
      visitPattern(cx, node.parameter);
      return given;
    case "Identifier":
      return given;
    default:
      return rewriteTarget(cx, given);
  }
}

/** Rewrites `node` in place, and says whether a pattern of it was split. */
export function rewriteDeclaration(cx: Context, node: t.VariableDeclaration): boolean {
  let isSplit = false;
  node.declarations = node.declarations.flatMap((each) => {
    if (!cx.affected.has(each)) return each;
    const init = each.init && unwrap(each.init);
    const only = onlyProperty(each.id);
    const isDetached = init?.type === "CallExpression" && isVueMacro(cx.references, init.callee);
    within(cx, { isDetached }, () => visitPattern(cx, each.id));
    if (!each.init) return each;
    each.init = cx.visit(each.init);
    if (!needsSplit(cx, each.id)) return each;
    const site = only && cx.sites.get(only);
    if (site && isRepeatable(cx, only.key) && !needsSplit(cx, only.value)) {
      each.init = guardCall(cx, site, "at", [each.init, again(unwrap(only.key))]);
      return each;
    }
    const parts = declarators(cx, each.id, each.init);
    // Only one step gets the declarator's location, so that Istanbul counts one statement as
    // before.
    at(each.init, replacing(each, parts[0]).init as t.Expression);
    isSplit = true;
    return parts;
  });
  return isSplit;
}

/**
 * `const step, step;`, and `export { a }` at the end of the file. Lowering the steps to ES5 makes
 * temporaries, and SWC would export those too.
 */
export function rewriteExport(cx: Context, node: t.ExportNamedDeclaration): t.Statement {
  const declared = node.declaration;
  if (declared?.type !== "VariableDeclaration") {
    if (declared) cx.visit(declared);
    return node;
  }
  // A namespace has no export lists.
  if (!rewriteDeclaration(cx, declared) || !cx.temps.atTopLevel) return node;
  cx.movedExports.push(...boundNames(declared));
  return replacing(node, declared);
}

export function exportList({ movedExports }: Context): t.Statement[] {
  const specifiers = movedExports.map((name): t.ExportSpecifier => ({
    type: "ExportSpecifier",
    local: identifier(name),
    exported: identifier(name),
  }));
  return specifiers.length > 0 ? [{ type: "ExportNamedDeclaration", specifiers }] : [];
}

/** `(r = value, step, step, r)` */
export function rewriteAssignment(cx: Context, node: t.AssignmentExpression): t.Expression {
  node.left = node.operator === "=" ? visitPattern(cx, node.left) : rewriteTarget(cx, node.left);
  node.right = cx.visit(node.right);
  if (!needsSplit(cx, node.left)) return node;
  const result = cx.temps.unique("result");
  const assigned = assignments(cx, node.left, identifier(result));
  const steps = sequence([store(result, node.right), ...assigned, identifier(result)]);
  return replacing(node, at(node, steps));
}

/** `catch (caught) { let step, step; { body } }` */
export function rewriteCatch(cx: Context, node: t.CatchClause): t.CatchClause {
  if (node.param) visitPattern(cx, node.param);
  node.body = cx.visit(node.body);
  if (node.param && needsSplit(cx, node.param)) {
    const caught = cx.temps.name("caught");
    const binding = declaration("let", declarators(cx, node.param, identifier(caught)));
    node.param = identifier(caught);
    node.body = block([binding, node.body]);
  }
  return node;
}

/** The statement that gives `value` to what was the head of a loop. */
export function bindHead(
  cx: Context,
  head: t.ForXStatement["left"],
  value: t.Expression,
): t.Statement {
  return head.type === "VariableDeclaration"
    ? replacing(head, declaration(head.kind, declarators(cx, head.declarations[0].id, value)))
    : statement(sequence(assignments(cx, head, value)));
}

function declarators(cx: Context, pattern: t.Node, value: t.Expression): t.VariableDeclarator[] {
  return split(cx, pattern, value).map((step) => declarator(step.target, step.value));
}

function assignments(cx: Context, pattern: t.Node, value: t.Expression): t.Expression[] {
  return split(cx, pattern, value).map((step) => assign(step.target as Target, step.value));
}
