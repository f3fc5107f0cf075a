/**
 * Calls: of the built-in methods that data can break, and of what other tools compile.
 *
 *     o.hasOwnProperty(k)  ->  method(o, "hasOwnProperty")(k)
 *     Object.assign(a, b)  ->  assignOwn(Object.assign, a, b)
 *     new Proxy(a, b)      ->  new Proxy(a, traps(b))
 */
import type * as t from "@babel/types";
import type { Site } from "../analysis/sites";
import { isVueMacro } from "../analysis/tools";
import type { Context } from "../context";
import { at, replacing, string } from "../emit/nodes";
import { describeSite, guardCall, helperFor, reports, rewriteDetached } from "../emit/templates";
import { isMember, propertyName, unwrap, type Call, type Member } from "../syntax";
import { optionalGuard } from "./chains";
import { rewriteCallee, visitParts } from "./reads";

export function rewriteCall(cx: Context, node: Call): Call {
  const callee = unwrap(node.callee);
  const isMacro = isVueMacro(cx.references, callee);
  const [site, method] = [cx.sites.get(node), cx.sites.get(callee)];

  node.callee =
    method?.isBuiltinCall && isMember(callee)
      ? rewriteOwnTest(cx, method, callee)
      : rewriteCallee(cx, node.callee, "on");
  node.arguments = node.arguments.map((each) =>
    isMacro ? rewriteMoved(cx, each) : cx.visit(each),
  );

  relayTraps(cx, node);
  if (site) {
    // The call keeps its node, and with it an annotation such as `@__PURE__`.
    node.arguments.unshift(
      ...(reports(cx) ? [describeSite(cx, site)] : []),
      node.callee as t.Expression,
    );
    node.callee = at(callee, cx.helpers.use(helperFor(cx, site, "assignOwn")));
  }
  return node;
}

export function rewriteNew(cx: Context, node: t.NewExpression): t.NewExpression {
  node.callee = rewriteCallee(cx, node.callee, "at");
  node.arguments = node.arguments.map(cx.visit);
  relayTraps(cx, node);
  return node;
}

function relayTraps(cx: Context, node: Call | t.NewExpression): void {
  if (!cx.relayed.has(node)) return;
  const handler = node.arguments[1] as t.Expression;
  node.arguments[1] = at(handler, cx.helpers.call("traps", [handler]));
}

/** Rewrites the parts of `callee`, and returns what takes its place. */
function rewriteOwnTest(cx: Context, site: Site, callee: Member): t.Expression {
  visitParts(cx, callee, site);
  const written = propertyName(callee);
  const name =
    written === undefined
      ? (callee.property as t.Expression)
      : at(callee.property, string(written));
  return replacing(
    callee,
    callee.type === "OptionalMemberExpression"
      ? optionalGuard(cx, site, callee, "method", name)
      : guardCall(cx, site, "method", [callee.object, name]),
  );
}

/**
 * Vue moves an argument of `defineProps` and reads its keys. So only the values are wrapped, each
 * with its own temporaries.
 */
function rewriteMoved<Given extends t.Node>(cx: Context, given: Given): Given {
  const node: t.Node = unwrap(given);
  if (node.type === "ObjectExpression") {
    for (const each of node.properties) rewriteMoved(cx, each);
  } else if (node.type === "ObjectProperty") {
    if (node.computed) node.key = rewriteMoved(cx, node.key);
    node.value = rewriteMoved(cx, node.value);
  } else if (node.type === "SpreadElement") {
    node.argument = rewriteMoved(cx, node.argument);
  } else if (node.type === "ObjectMethod") {
    cx.visit(node);
  } else {
    return rewriteDetached(cx, given as t.Expression) as Given;
  }
  return given;
}
