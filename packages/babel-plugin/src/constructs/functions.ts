/** Functions, classes and the other places that have their own temporaries or strictness. */
import type { types as t } from "@babel/core";
import type { Context } from "../context";
import { addToBody } from "../emit/header";
import { Helpers, type Additions } from "../emit/helpers";
import { at, block } from "../emit/nodes";
import { declareTemps } from "../emit/temps";
import { hasUseStrict, propertyName, unwrap } from "../syntax";
import { splitParams } from "./params";
import { visitPattern } from "./patterns";

type Field = t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty;

/** Test runners lift these calls above the file's imports, and jest forbids them outer names. */
const LIFTED_CALLS = new Set(["mock", "unstable_mockModule", "hoisted"]);

/** With `selfContained`, the function gets its own copy of the helpers that it uses. */
export function rewriteFunction(cx: Context, fn: t.Function, selfContained = false): t.Function {
  const { strict, helpers } = cx;
  visitHeader(cx, fn);
  cx.temps.detach(() => {
    for (const param of fn.params) {
      visitHeader(cx, param);
      visitPattern(cx, param);
    }
  });

  cx.strict ||= hasUseStrict(fn.body);
  if (selfContained) cx.helpers = new Helpers(helpers.prefix, "none");
  const temps = cx.temps.collect(() => (fn.body = cx.visit(fn.body)));
  const { before, after }: Additions = selfContained
    ? cx.helpers.additions()
    : { before: [], after: [] };
  Object.assign(cx, { strict, helpers });

  before.push(...declareTemps(temps));
  if (before.length + after.length > 0) addToBody(blockBody(fn), { before, after });
  splitParams(cx, fn);
  return fn;
}

/** Rewrites the arguments of a call, which may be the factory of a mock. */
export function rewriteArguments(
  cx: Context,
  node: t.CallExpression | t.OptionalCallExpression | t.NewExpression,
): void {
  const isLifted =
    node.type === "CallExpression" && LIFTED_CALLS.has(propertyName(node.callee) ?? "");
  node.arguments = node.arguments.map((argument) => {
    const inner = unwrap(argument);
    if (
      !isLifted ||
      (inner.type !== "ArrowFunctionExpression" && inner.type !== "FunctionExpression")
    ) {
      return cx.visit(argument);
    }
    rewriteFunction(cx, inner, true);
    return argument;
  });
}

export function rewriteField(cx: Context, field: Field): Field {
  visitHeader(cx, field);
  const { value } = field;
  if (value) field.value = cx.temps.detach(() => cx.visit(value));
  return field;
}

/** A static block or a namespace, which holds `var`s as a function does. */
export function rewriteVarBlock(cx: Context, node: t.StaticBlock | t.TSModuleBlock): t.Node {
  const temps = cx.temps.collect(() => {
    node.body = node.body.map((each) => cx.under(each, () => cx.visit(each)));
  });
  addToBody(node, { before: declareTemps(temps), after: [] });
  return node;
}

/** Decorators and a computed key run outside the member that they stand on. */
function visitHeader(cx: Context, node: t.Node): void {
  if ("decorators" in node) node.decorators?.forEach((decorator) => cx.visit(decorator));
  if ("key" in node && "computed" in node && node.computed) node.key = cx.visit(node.key);
}

function blockBody(fn: t.Function): t.BlockStatement {
  const { body } = fn;
  if (body.type === "BlockStatement") return body;
  const built = block([at(body, { type: "ReturnStatement", argument: body })]);
  Object.assign(fn, { body: built, expression: false });
  return built;
}
