/** Mends one lookup that reads: `o[k]`, `o[k]()` or `k in o`. */
import * as t from "@babel/types";
import { type Draft, Unmendable } from "./draft";
import { bare, endOf, isCall, isMember, type Member, pathOf, startOf, type Tree } from "./tree";

/** "own" tests for an own key. "inherited" keeps what the program's own prototypes supply. */
export type Strictness = "own" | "inherited";

export function mendIn(draft: Draft, node: t.BinaryExpression, strictness: Strictness): string {
  const { tree } = draft;
  const [key, object] = [node.left, node.right];
  if (strictness === "inherited") {
    if (!tree.isRepeatable(key) || !tree.isRepeatable(object)) throw new Unmendable(NOT_REPEATABLE);
    const [open, close] = needsParentheses(tree, node, "&&") ? "()" : ["", ""];
    const { present } = testOf(draft, node, object, key, strictness);
    draft.around(node, `${open}${present} && `, close);
    return "hid the built-in keys";
  }
  // The test takes the object first, so the key must not mind waiting.
  const isQuiet = (each: t.Node): boolean => pathOf(each) !== undefined;
  if (!isQuiet(key) || !isQuiet(object)) throw new Unmendable(NOT_REPEATABLE);
  draft.replace(startOf(key), startOf(object) - startOf(key), "");
  draft.around(node, draft.style.ownTest, `, ${tree.textOf(key)})`);
  return "made it an own-key test";
}

const NOT_REPEATABLE =
  "a test would evaluate its object or its key once more. Put them into variables";

/** The two tests for whether the lookup may go ahead. `missing` is the opposite of `present`. */
function testOf(
  draft: Draft,
  at: t.Node,
  object: t.Node,
  key: t.Node,
  strictness: Strictness,
  orEmpty = "",
): { present: string; missing: string } {
  const [objectText, keyText] = [object, key].map((each) => draft.tree.textOf(each));
  if (strictness === "own") {
    const present = draft.ownTest(objectText + orEmpty, keyText);
    return { present, missing: `!${present}` };
  }
  const missing = `${draft.call("isBuiltIn", at)}${objectText + orEmpty}, ${keyText})`;
  return { present: `!${missing}`, missing };
}

export function mendRead(draft: Draft, member: Member, strictness: Strictness): string {
  const { tree, style } = draft;
  const [whole, user] = [tree.wrapped(member), tree.userOf(member)];
  const call = isCall(user) && user.callee === whole ? user : undefined;
  if (
    (t.isTaggedTemplateExpression(user) && user.tag === whole) ||
    tree
      .ancestorsOf(member)
      .some((each) => t.isDecorator(each) && startOf(each.expression) === startOf(member))
  ) {
    throw new Unmendable("it is a template's tag or a decorator");
  }
  const isRepeatable = tree.isRepeatable(member.object) && tree.isRepeatable(member.property);
  const last = call ?? member;
  const isOptional = t.isOptionalMemberExpression(member) || t.isOptionalCallExpression(call);
  const next = tree.parentOf(last);
  const goesOn =
    isOptional &&
    (t.isOptionalMemberExpression(next) || t.isOptionalCallExpression(next)) &&
    !next.optional &&
    startOf(next) === startOf(last);
  if (isOptional && (goesOn || !isRepeatable))
    throw new Unmendable("it is in an optional chain that a test cannot follow");

  if (isRepeatable) {
    const test = (): ReturnType<typeof testOf> =>
      testOf(
        draft,
        member,
        member.object,
        member.property,
        strictness,
        t.isOptionalMemberExpression(member) ? " ?? {}" : "",
      );
    const nothing = style.isTyped ? "undefined!" : "undefined";
    if (call && !isOptional) {
      // A hidden method throws a TypeError, as any missing one does.
      if (style.isTyped || strictness === "inherited")
        draft.around(member.object, `(${test().present} ? `, ` : ${nothing})`);
      else callThrough(draft, member, call);
      return "made it call only an own method";
    }
    const condition = call ? undefined : conditionOf(tree, member);
    if (condition) {
      const sign = condition.ifMissing ? "||" : "&&";
      const [open, close] = needsParentheses(tree, condition.node, sign) ? "()" : ["", ""];
      draft.around(
        condition.node,
        `${open}${condition.ifMissing ? test().missing : test().present} ${sign} `,
        close,
      );
      return "added a test";
    }
    if (isOptional || style.isTyped || strictness === "inherited") {
      const [open, close] = needsParentheses(tree, last, "?") ? "()" : ["", ""];
      if (strictness === "own")
        draft.around(last, `${open}${test().present} ? `, ` : ${nothing}${close}`);
      else draft.around(last, `${open}${test().missing} ? ${nothing} : `, close);
      return "added a test";
    }
  }
  if (call) throw new Unmendable(NOT_REPEATABLE);
  return `reads it with ${readThrough(draft, member, strictness)}`;
}

/** `o[k]` becomes `getOwn(o, k)`. Returns the function's name. */
function readThrough(draft: Draft, member: Member, strictness: Strictness): string {
  const { tree } = draft;
  const start = draft.call(strictness === "own" ? "getOwn" : "getUnlessBuiltIn", member);
  // `new getOwn(o, k).A()` would construct the function.
  const isConstructed = tree
    .ancestorsOf(member)
    .some((each) => t.isNewExpression(each) && startOf(each.callee) === startOf(member));
  asArguments(draft, member);
  draft.around(member, (isConstructed ? "(" : "") + start, isConstructed ? "))" : ")");
  return `${start})`;
}

/** `o[k]` becomes `o, k`. */
export function asArguments(draft: Draft, member: Member): void {
  draft.replace(draft.tree.find("[", endOf(member.object)), 1, ", ");
  draft.replace(endOf(member) - 1, 1, "");
  if (t.isSequenceExpression(member.property)) draft.around(member.property, "(", ")");
}

/** `o[k](x)` becomes `getOwn(o, k).call(o, x)`. */
function callThrough(
  draft: Draft,
  member: Member,
  call: t.CallExpression | t.OptionalCallExpression,
): void {
  const open = draft.tree.find("(", endOf(call.callee));
  const rest = call.arguments.length === 0 ? "" : /\s/.test(draft.tree.text[open + 1]) ? "," : ", ";
  readThrough(draft, member, "own");
  draft.replace(open, 1, `.call(${draft.tree.textOf(member.object)}${rest}`);
}

/** The test that the read is part of, if what it gives for a missing key can be seen from its text. */
function conditionOf(tree: Tree, member: Member): { node: t.Node; ifMissing: boolean } | undefined {
  const [whole, user] = [tree.wrapped(member), tree.userOf(member)];
  if (t.isUnaryExpression(user, { operator: "!" })) return { node: user, ifMissing: true };
  if (
    isCall(user) &&
    user.arguments.length === 1 &&
    pathOf(user.callee)?.join(".") === "Array.isArray"
  )
    return { node: user, ifMissing: false };

  const isTypeOf = t.isUnaryExpression(user, { operator: "typeof" });
  const [operand, comparison] = isTypeOf ? [tree.wrapped(user), tree.userOf(user)] : [whole, user];
  if (t.isBinaryExpression(comparison) && /^[=!]==?$/.test(comparison.operator)) {
    const other = bare(comparison.left === operand ? comparison.right : comparison.left);
    const isLoose = comparison.operator.length === 2;
    const isUndefined = isTypeOf
      ? t.isStringLiteral(other, { value: "undefined" })
      : t.isIdentifier(other, { name: "undefined" }) || (isLoose && t.isNullLiteral(other));
    const isKnown = isUndefined || /^(String|Numeric|Boolean|Null)Literal$/.test(other.type);
    return isKnown
      ? { node: comparison, ifMissing: isUndefined === comparison.operator.startsWith("=") }
      : undefined;
  }
  return !isTypeOf && isOnlyTested(tree, whole) ? { node: whole, ifMissing: false } : undefined;
}

/** Whether only the node's truth counts, and not its value. */
function isOnlyTested(tree: Tree, node: t.Node): boolean {
  const [whole, user] = [tree.wrapped(node), tree.userOf(node)];
  if (t.isLogicalExpression(user)) return user.operator !== "??" && isOnlyTested(tree, user);
  const isTest =
    t.isIfStatement(user) ||
    t.isConditionalExpression(user) ||
    t.isWhile(user) ||
    t.isForStatement(user);
  return isTest ? user.test === whole : t.isUnaryExpression(user, { operator: "!" });
}

/** Whether an expression with this operator must have parentheses to stand where `node` does. */
function needsParentheses(tree: Tree, node: t.Node, sign: "&&" | "||" | "?"): boolean {
  const parent = tree.parentOf(node);
  if (t.isLogicalExpression(parent))
    return parent.operator === "??" || (sign !== "&&" && sign !== parent.operator);
  if (t.isConditionalExpression(parent)) return sign === "?";
  if (isMember(parent)) return parent.object === node;
  if (isCall(parent) || t.isNewExpression(parent)) return parent.callee === node;
  return !/(Statement|Declarator|Property|Container|^(Parenthesized|Assignment|Array|ArrowFunction)Expression|^TemplateLiteral)$/.test(
    parent?.type ?? "",
  );
}

/** `o.hasOwnProperty(k)` becomes `Object.prototype.hasOwnProperty.call(o, k)`. */
export function mendOwnTestCall(draft: Draft, member: Member): string {
  const { tree, style } = draft;
  const call = tree.parentOf(member);
  if (
    !t.isCallExpression(call) ||
    member.computed ||
    call.arguments.length !== 1 ||
    t.isSpreadElement(call.arguments[0])
  ) {
    throw new Unmendable("it is not a plain call of the method");
  }
  const name = tree.textOf(member.property);
  const dot = tree.find(".", endOf(member.object));
  draft.around(
    member.object,
    name === "hasOwnProperty" ? style.ownTest : `Object.prototype.${name}.call(`,
    "",
  );
  draft.replace(dot, tree.find("(", endOf(member)) + 1 - dot, ", ");
  return "made it call the built-in method";
}
