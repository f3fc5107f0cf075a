/**
 * `for...in`, and the heads of `for...of`.
 *
 *     for (const k in o) body
 *     ->  for (turn in (cursor = ownKeys(subject = o)) ? cursor.laps : subject) {
 *           if (!owns(subject, cursor ? (turn = next(cursor)) : turn)) continue;
 *           const k = turn;
 *           body
 *         }
 *
 * It is still one loop, so labels, `break` and `continue` need no change. The head moves into the
 * body, where a skipped key cannot reach it. The runtime's loops.ts explains the cursor.
 */
import type { types as t } from "@babel/core";
import { filtersItself, loopSite, type Site } from "../analysis/sites";
import type { Context } from "../context";
import {
  block,
  conditional,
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
import { describeSite, reports } from "../emit/templates";
import { boundNames, type Loop } from "../syntax";
import { bindHead, visitPattern } from "./patterns";
import { needsSplit } from "./steps";

/** Returns the loop, or a block of what must run before it and the loop. */
export function rewriteLoop(cx: Context, loop: Loop): t.Statement {
  const isForIn = loop.type === "ForInStatement";
  const site = isForIn ? loopSite(cx, loop) : undefined;
  const checksTurns = isForIn && site && !(reports(cx) && filtersItself(loop)) ? site : undefined;
  const target = visitParts(cx, loop);

  if (site && reports(cx) && site.policy.order === "sorted") {
    loop.right = cx.helpers.call("watchLoop", [loop.right, describeSite(cx, site)]);
  }
  if (!checksTurns && !needsSplit(cx, target)) return loop;

  const prelude = takePrelude(cx, loop);
  const turn = cx.temps.nested("turn", "loop");
  const opening = checksTurns
    ? [(reports(cx) ? watchTurns : guardTurns)(cx, checksTurns, loop, turn)]
    : [];
  loop.body = openBody(loop.body, [...opening, bindHead(cx, loop.left, identifier(turn))], target);
  loop.left = identifier(turn);
  return prelude ? replacing(loop, block([prelude, loop])) : loop;
}

/** `label: { prelude; loop }` becomes `{ prelude; label: loop }`, so `continue label` still works. */
export function rewriteLabeled(cx: Context, node: t.LabeledStatement): t.Statement {
  const wasBlock = node.body.type === "BlockStatement";
  const body = cx.under(node.body, () => cx.visit(node.body));
  if (wasBlock || body.type !== "BlockStatement") return Object.assign(node, { body });
  node.body = body.body[1];
  body.body[1] = node;
  return replacing(node, body);
}

/** Rewrites the head, the subject and the body in place, and returns the head's target. */
function visitParts(cx: Context, loop: Loop): t.Node {
  const declared = loop.left.type === "VariableDeclaration" ? loop.left.declarations[0] : undefined;
  if (declared?.init) declared.init = cx.visit(declared.init);
  const target = visitPattern(cx, declared?.id ?? loop.left);
  loop.right = cx.visit(loop.right);

  loop.body = cx.temps.keeping("loop", () => cx.under(loop.body, () => cx.visit(loop.body)));

  return target;
}

/** What the head did before the first turn, now that it moves into the body. */
function takePrelude(cx: Context, loop: Loop): t.Statement | undefined {
  if (loop.left.type !== "VariableDeclaration") return undefined;
  const [{ id, init }] = loop.left.declarations;
  // for (var k = init in o)
  if (init) return declaration("var", [declarator(identifier(boundNames(id)[0]), init)]);
  if (!cx.references.selfReferring.has(loop)) return undefined;

  // The subject must still find the head's names uninitialised:
  // for (let [k] in (subject = o, null));
  const subject = cx.temps.nested("subject", "loop");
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
  const [subject, cursor] = [cx.temps.nested("subject", "loop"), cx.temps.nested("cursor", "loop")];
  const [list, check] = policy.loops === "own" ? ["ownKeys", "owns"] : ["inheritedKeys", "reaches"];
  const order = policy.order === "sorted" ? [cx.helpers.use("sortKeys")] : [];
  const start = store(cursor, cx.helpers.call(list, [store(subject, loop.right), ...order]));
  loop.right = conditional(start, dot(identifier(cursor), "laps"), identifier(subject));

  const advance = store(turn, cx.helpers.call("next", [identifier(cursor)]));
  const key = conditional(identifier(cursor), advance, identifier(turn));
  const test = unary("!", cx.helpers.call(check, [identifier(subject), key]));
  return { type: "IfStatement", test, consequent: { type: "ContinueStatement" } };
}

/** `for (turn in subject = o) { watchTurn(subject, turn, site); ... }` */
function watchTurns(cx: Context, site: Site, loop: Loop, turn: string): t.Statement {
  const subject = cx.temps.nested("subject", "loop");
  loop.right = store(subject, loop.right);
  const args = [identifier(subject), identifier(turn), describeSite(cx, site)];
  return statement(cx.helpers.call("watchTurn", args));
}

/** The body keeps a block of its own if what it declares could be seen by the head. */
function openBody(body: t.Statement, opening: t.Statement[], target: t.Node): t.BlockStatement {
  if (body.type !== "BlockStatement" || target.type !== "Identifier")
    return block([...opening, body]);
  if (body.body.flatMap(boundNames).includes(target.name)) return block([...opening, body]);
  body.body = [...opening, ...body.body];
  return body;
}
