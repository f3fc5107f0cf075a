/**
 * `for...in`, and the heads of `for...of`.
 *
 *     for (const k in o) body
 *     ->  for (const k in keysOf(o)(o)) {
 *           if (!owns(o, k)) continue;
 *           body
 *         }
 *
 * It is still one loop, so labels, `break` and `continue` need no change. A head that can be seen
 * from outside the turn, such as `var k`, moves below the test, where a skipped key cannot reach it.
 * The runtime's loops.ts explains `keysOf`.
 */
import type * as t from "@babel/types";
import { type Filter, filterOf, loopVariable } from "../analysis/filters";
import { isFixed } from "../analysis/scopes";
import type { Site } from "../analysis/sites";
import { within, type Context } from "../context";
import {
  again,
  at,
  block,
  call,
  declaration,
  declarator,
  dot,
  identifier,
  nullLiteral,
  replacing,
  sequence,
  statement,
  store,
  unary,
} from "../emit/nodes";
import { describeSite, reports, variableKind } from "../emit/templates";
import { boundNames, propertyName, unwrap, type Loop } from "../syntax";
import { bindHead, visitPattern } from "./patterns";
import { needsSplit } from "./steps";

/** Returns the loop, or a block of what must run before it and the loop. */
export function rewriteLoop(cx: Context, loop: Loop): t.Statement {
  const isForIn = loop.type === "ForInStatement";
  const site = cx.sites.get(loop);
  const filter = isForIn && site && reports(cx) ? filterOf(loop) : undefined;
  const checksTurns = filter ? undefined : site;
  const target = visitParts(cx, loop, site);

  if (site && reports(cx)) {
    const helper = site.policy.order === "sorted" ? "watchOrder" : "watchEntry";
    loop.right = cx.helpers.call(helper, [loop.right, describeSite(cx, site)]);
    if (filter && !filter.isOwnTest) watchFilter(cx, site, filter);
  }
  if (!checksTurns && !needsSplit(cx, target)) return loop;

  const head = loop.left;
  const stays =
    head.type === "VariableDeclaration" &&
    head.kind !== "var" &&
    target.type === "Identifier" &&
    !isShadowed(loop.body, target);
  const prelude = stays ? undefined : takePrelude(cx, loop);
  const turn = stays ? target.name : cx.temps.local("turn");
  const opening = checksTurns
    ? [(reports(cx) ? watchTurns : guardTurns)(cx, checksTurns, loop, turn)]
    : [];
  if (!stays) {
    opening.push(bindHead(cx, head, identifier(turn)));
    loop.left = at(head, declaration(variableKind(cx), [declarator(identifier(turn))]));
  }
  // For coverage, the added test and `var k = turn` map to no source. A pattern has the user's
  // code, and stays mapped.
  const isPlain = target.type === "Identifier";
  if (isPlain && !stays) target.loc = null;
  cx.added.push(...opening.slice(0, isPlain ? 2 : checksTurns ? 1 : 0));
  loop.body = openBody(loop.body, opening, target);
  return prelude ? replacing(loop, block([prelude, loop])) : loop;
}

/** `label: { prelude; loop }` becomes `{ prelude; label: loop }`, so `continue label` still works. */
export function rewriteLabeled(cx: Context, node: t.LabeledStatement): t.Statement {
  const wasBlock = node.body.type === "BlockStatement";
  const body = cx.visit(node.body);
  if (wasBlock || body.type !== "BlockStatement") return Object.assign(node, { body });
  node.body = body.body[1];
  body.body[1] = node;
  return replacing(node, body);
}

/** Rewrites the head, the subject and the body in place, and returns the head's target. */
function visitParts(cx: Context, loop: Loop, site: Site | undefined): t.Node {
  const declared = loop.left.type === "VariableDeclaration" ? loop.left.declarations[0] : undefined;
  if (declared?.init) declared.init = cx.visit(declared.init);
  const target = visitPattern(cx, declared?.id ?? loop.left);
  loop.right = cx.visit(loop.right);
  const subject = site?.object?.type === "Identifier" && site.object.name;
  const turns = subject ? [...cx.turns, `${subject} ${loopVariable(loop)}`] : cx.turns;
  loop.body = within(cx, { turns }, () => cx.visit(loop.body));
  return target;
}

/**
 * The head moves into the body. This returns what it did before the loop began, such as `var k =
 * init`.
 */
function takePrelude(cx: Context, loop: Loop): t.Statement | undefined {
  if (loop.left.type !== "VariableDeclaration") return undefined;
  const [{ id, init }] = loop.left.declarations;
  // for (var k = init in o)
  if (init) return declaration("var", [declarator(identifier(boundNames(id)[0]), init)]);
  if (!cx.references.selfReferring.has(loop)) return undefined;

  // The subject must still find the head's names uninitialised:
  // for (let [k] in (subject = o, null));
  const subject = cx.temps.unique("subject");
  const right = sequence([store(subject, loop.right), nullLiteral()]);
  const names: t.ArrayPattern = { type: "ArrayPattern", elements: boundNames(id).map(identifier) };
  loop.right = identifier(subject);
  return {
    type: "ForInStatement",
    left: declaration("let", [declarator(names)]),
    right,
    body: { type: "EmptyStatement" },
  };
}

/** Sets the loop's subject, and returns the statement that skips a key. */
function guardTurns(cx: Context, { policy }: Site, loop: Loop, turn: string): t.Statement {
  const written = unwrap(loop.right);
  const { binding, intercepted } = cx.references.of.get(written) ?? {};
  const keepsValue =
    binding &&
    !intercepted &&
    !binding.exposed &&
    isFixed(binding) &&
    !isShadowed(loop.body, written);
  const temp = keepsValue ? undefined : cx.temps.unique("subject");
  const first = temp ? store(temp, loop.right) : loop.right;
  const subject = (): t.Expression => (temp ? identifier(temp) : again(written));

  const isOwn = policy.loops === "own";
  const snapshot = isOwn ? "ownSnapshot" : "inheritedSnapshot";
  loop.right = at(
    written,
    policy.order === "sorted"
      ? cx.helpers.call(snapshot, [first, cx.helpers.use("sortKeys")])
      : call(cx.helpers.call("keysOf", isOwn ? [first] : [first, cx.helpers.use(snapshot)]), [
          subject(),
        ]),
  );
  const visits = cx.helpers.call(isOwn ? "owns" : "reaches", [
    { ...subject(), loc: null },
    identifier(turn),
  ]);
  return {
    type: "IfStatement",
    test: unary("!", visits),
    consequent: { type: "ContinueStatement" },
  };
}

/** `for (const k in subject = o) { watchKey(subject, k, site); ... }` */
function watchTurns(cx: Context, site: Site, loop: Loop, turn: string): t.Statement {
  const subject = cx.temps.unique("subject");
  loop.right = store(subject, loop.right);
  const args = [identifier(subject), identifier(turn), describeSite(cx, site)];
  return statement(cx.helpers.call("watchKey", args));
}

/** `has(o, k)` becomes `watchFilter(has(o, k), has, o, k, site)`, in place. */
function watchFilter(cx: Context, site: Site, { call: node, test, operands }: Filter): void {
  const named =
    test.type === "MemberExpression"
      ? dot(again(test.object), propertyName(test) ?? "")
      : again(test);
  const args = [
    call(node.callee as t.Expression, []),
    named,
    ...operands.map(again),
    describeSite(cx, site),
  ];
  Object.assign(args[0], { arguments: node.arguments, loc: node.loc });
  Object.assign(node, { callee: cx.helpers.use("watchFilter"), arguments: args });
}

/** Whether the body declares a name that `node` is or binds. */
function isShadowed(body: t.Statement, node: t.Node): boolean {
  const declared = body.type === "BlockStatement" ? body.body.flatMap(boundNames) : [];
  return boundNames(node).some((name) => declared.includes(name));
}

/**
 * Puts `opening` before the body. If the body declares a name that the head uses, it keeps its own
 * block.
 */
function openBody(body: t.Statement, opening: t.Statement[], target: t.Node): t.BlockStatement {
  if (body.type !== "BlockStatement" || target.type !== "Identifier" || isShadowed(body, target)) {
    return at(body, block([...opening, body]));
  }
  body.body = [...opening, ...body.body];
  return body;
}
