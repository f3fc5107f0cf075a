/** Functions, class fields and the other places that have their own temporaries. */
import type * as t from "@babel/types";
import { within, type Context } from "../context";
import { addToBody } from "../emit/header";
import type { Additions, Helpers } from "../emit/helpers";
import { at, block } from "../emit/nodes";
import { declareTemps, rewriteDetached } from "../emit/templates";
import { delegate, splitParams } from "./params";
import { visitPattern } from "./patterns";

type Field = t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty;

export function rewriteFunction(cx: Context, fn: t.Function): t.Function {
  visitHeader(cx, fn);
  const destination = cx.roles.destinations.get(fn);
  // A function that runs elsewhere cannot reach the file's helpers.
  const own = destination && cx.helpers.carriedTo(destination);
  const inComponent = cx.inComponent || cx.roles.components.has(fn);

  within(cx, { isDetached: false, inComponent }, () => {
    if (own) return rewriteCarried(cx, fn, own);
    visitParams(cx, fn);
    rewriteBody(cx, fn);
    splitParams(cx, fn);
  });
  return fn;
}

/** Parameters cannot see what the body declares, so those that need a helper move into it. */
function rewriteCarried(cx: Context, fn: t.Function, own: Helpers): void {
  // A generator's parameters cannot move into its body, which does not run at the call.
  if (fn.generator) {
    visitParams(cx, fn);
    splitParams(cx, fn);
  }
  const needsHelpers = !fn.generator && fn.params.some((param) => cx.affected.has(param));
  const temps = cx.temps.collect(() =>
    within(cx, { helpers: own }, () => {
      if (!fn.generator) visitParams(cx, fn);
      rewriteBody(cx, fn);
      if (needsHelpers) delegate(cx, fn);
    }),
  );
  const { before, after } = own.additions();
  add(fn, { before: [...before, ...declareTemps(cx, temps)], after });
  cx.added.push(...before);
}

function visitParams(cx: Context, fn: t.Function): void {
  for (const param of fn.params) {
    visitHeader(cx, param);
    within(cx, { isDetached: true }, () => visitPattern(cx, param));
  }
}

function rewriteBody(cx: Context, fn: t.Function): void {
  const temps = cx.temps.collect(() => (fn.body = cx.visit(fn.body)));
  add(fn, { before: declareTemps(cx, temps), after: [] });
}

export function rewriteField(cx: Context, field: Field): Field {
  visitHeader(cx, field);
  const { value } = field;
  if (value) field.value = rewriteDetached(cx, value);
  return field;
}

/** A static block or a namespace, which holds variables as a function does. */
export function rewriteVarBlock(cx: Context, node: t.StaticBlock | t.TSModuleBlock): t.Node {
  const temps = cx.temps.collect(() => {
    node.body = within(cx, { isDetached: false }, () => node.body.map(cx.visit));
  });
  addToBody(node, { before: declareTemps(cx, temps), after: [] });
  return node;
}

/** Decorators and a computed key run outside the member that they stand on. */
function visitHeader(cx: Context, node: t.Node): void {
  if ("decorators" in node) node.decorators?.forEach((decorator) => cx.visit(decorator));
  if ("key" in node && "computed" in node && node.computed) node.key = cx.visit(node.key);
}

function add(fn: t.Function, additions: Additions): void {
  if (additions.before.length + additions.after.length === 0) return;
  const { body } = fn;
  if (body.type !== "BlockStatement") {
    const returned = at(body, { type: "ReturnStatement", argument: body } as t.ReturnStatement);
    Object.assign(fn, { body: at(body, block([returned])), expression: false });
  }
  addToBody(fn.body as t.BlockStatement, additions);
}
