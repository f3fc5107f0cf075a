/**
 * Mends one lookup that reads. Where the object and the key can be named twice, a test goes before
 * it. Elsewhere a helper takes its place.
 *
 *     if (o[k])  ->  if (!isBuiltIn(o, k) && o[k])
 *     a.b[k]     ->  getUnlessBuiltIn(a.b, k)
 */
import type * as t from "@babel/types";
import { endOf, isCall, isMember, type Member, startOf, unwrap } from "../../../babel-plugin/src";
import { Refusal } from "./draft";
import { getOwn } from "./helper-texts";
import type { Lookup } from "./lookup";
import type { Script } from "./script";

/** What a mend of a lookup says that it did. With `isTest`, the lookup stays and keeps its type. */
export interface Done {
  how: string;
  isTest?: boolean;
}

export function mendIn(lookup: Lookup): Done {
  const { draft, rule } = lookup;
  const { layout } = draft.script;
  const node = lookup.node as t.BinaryExpression;
  if (lookup.isRepeatable && lookup.isLiteral) {
    draft.wrap(node, lookup.test().present, "");
    draft.patches.replace(startOf(node), endOf(node), "");
    return { how: "made it an own-key test" };
  }
  if (lookup.isRepeatable) {
    putBefore(lookup, node, "&&", `${lookup.test().present} && `);
  } else {
    const start = layout.nextToken(endOf(node.left));
    const spaces = (from: number, to: number): boolean =>
      /^[ \t]*$/.test(layout.text.slice(from, to));
    draft.wrap(node, lookup.call(rule.isIn), ")");
    draft.patches.replace(
      spaces(endOf(node.left), start) ? endOf(node.left) : start,
      start + 2,
      ",",
    );
  }
  return { how: "hid the built-in keys" };
}

export function mendRead(lookup: Lookup): Done {
  const { draft, rule } = lookup;
  const { style, tree } = draft.script;
  const member = lookup.node as Member;
  const isCalled = tree.isCalled(member);
  const isOptional = member.type === "OptionalMemberExpression";
  if (tree.userOf(member).type === "Decorator") throw new Refusal("it is a decorator");

  const condition = lookup.isRepeatable && conditionOf(draft.script, member);
  if (condition) {
    const { present, missing } = lookup.test();
    const sign = condition.ifMissing ? "||" : "&&";
    putBefore(lookup, condition.node, sign, `${condition.ifMissing ? missing : present} ${sign} `);
    return { how: "added a test", isTest: true };
  }
  const chainGoesOn = isCalled || tree.userOf(member).type.startsWith("Optional");
  if (isOptional && (chainGoesOn || !lookup.isRepeatable)) return mendChain(lookup, member);
  if (lookup.isRepeatable && !isCalled && (isOptional || style.isTyped || !lookup.isLiteral)) {
    const nothing = draft.isBuiltIn("undefined", lookup.site) ? "undefined" : "void 0";
    putBefore(
      lookup,
      member,
      "?",
      `${lookup.test().missing} ? ${nothing}${style.isTyped ? "!" : ""} : `,
    );
    return { how: "added a test" };
  }
  const start = lookup.replaceBy(isCalled ? rule.getMethod : lookup.isLiteral ? getOwn : rule.get);
  return { how: `${isCalled ? "calls" : "reads"} it with ${start})` };
}

/** The chain must skip what it skipped before, so `a.b?.[k].c` becomes `holderOf(a.b, k)?.[k].c`. */
function mendChain(lookup: Lookup, { object, property, optional }: Member): Done {
  const { layout, variables } = lookup.draft.script;
  if (!optional || !variables.isRepeatable(property))
    throw new Refusal("it is in an optional chain that a test cannot follow");
  const start = lookup.call(lookup.rule.holderOf);
  lookup.draft.wrap(object, start, `, ${layout.textOf(property)})`);
  return { how: `reads it through ${start})` };
}

/** `o.hasOwnProperty(k)` becomes `Object.prototype.hasOwnProperty.call(o, k)`. */
export function mendOwnTestCall({ draft, node, hasObject }: Lookup): Done {
  const { layout, tree } = draft.script;
  const [member, call] = [node as Member, tree.parentOf(node)];
  const isPlain = call?.type === "CallExpression" && !member.computed && !call.typeParameters;
  if (!isPlain || call.arguments.length !== 1 || call.arguments[0].type === "SpreadElement")
    throw new Refusal("it is not a plain call of the method");
  const name = layout.textOf(member.property);
  const other = `${hasObject ? "Object.prototype" : "({})"}.${name}.call(`;
  draft.wrap(call, name === "hasOwnProperty" ? draft.ownTest(hasObject) : other, "");
  draft.patches.replace(
    layout.nextToken(endOf(member.object)),
    layout.nextToken(endOf(member)) + 1,
    ", ",
  );
  return { how: "made it call the built-in method", isTest: true };
}

/** Makes `node` the last operand of `sign`. */
function putBefore({ draft }: Lookup, node: t.Node, sign: "&&" | "||" | "?", text: string): void {
  const [open, close] = needsParentheses(draft.script.tree.parentOf(node), node, sign)
    ? "()"
    : ["", ""];
  draft.wrap(node, open + text, close);
}

function needsParentheses(parent: t.Node | undefined, node: t.Node, sign: string): boolean {
  if (parent?.type === "LogicalExpression")
    return parent.operator === "??" || (sign !== "&&" && sign !== parent.operator);
  if (parent?.type === "ConditionalExpression") return sign === "?";
  if (parent && isMember(parent)) return parent.object === node;
  if (parent && (isCall(parent) || parent.type === "NewExpression")) return parent.callee === node;
  return !TAKES_ANY_EXPRESSION.test(parent?.type ?? "");
}

const TAKES_ANY_EXPRESSION =
  /(Statement|Declarator|Property|Container|^(Parenthesized|Assignment|Array|ArrowFunction)Expression|^TemplateLiteral)$/;

/** The test that the read is part of, if what it gives for a missing key can be seen from its text. */
function conditionOf(
  script: Script,
  member: Member,
): { node: t.Node; ifMissing: boolean } | undefined {
  const { tree } = script;
  const { references } = script.variables;
  const [whole, user] = [tree.wrapped(member), tree.userOf(member)];
  if (user.type === "UnaryExpression" && user.operator === "!")
    return { node: user, ifMissing: true };
  if (
    isCall(user) &&
    user.arguments.length === 1 &&
    references.globalMethod(user.callee, "Array") === "isArray"
  )
    return { node: user, ifMissing: false };

  const isTypeOf = user.type === "UnaryExpression" && user.operator === "typeof";
  const [operand, comparison] = isTypeOf ? [tree.wrapped(user), tree.userOf(user)] : [whole, user];
  if (comparison.type === "BinaryExpression" && /^[=!]==?$/.test(comparison.operator)) {
    const other = unwrap(comparison.left === operand ? comparison.right : comparison.left);
    const isLoose = comparison.operator.length === 2;
    const isUndefined = isTypeOf
      ? other.type === "StringLiteral" && other.value === "undefined"
      : references.isGlobal(other, "undefined") || (isLoose && other.type === "NullLiteral");
    if (!isUndefined && !/^(String|Numeric|Boolean|Null)Literal$/.test(other.type))
      return undefined;
    return { node: comparison, ifMissing: isUndefined === comparison.operator.startsWith("=") };
  }
  return isOnlyTested(script, whole) ? { node: whole, ifMissing: false } : undefined;
}

/** Whether only the node's truth counts, and not its value. */
function isOnlyTested(script: Script, node: t.Node): boolean {
  const [whole, user] = [script.tree.wrapped(node), script.tree.userOf(node)];
  if (user.type === "LogicalExpression")
    return user.operator !== "??" && isOnlyTested(script, user);
  if (user.type === "UnaryExpression") return user.operator === "!";
  return user.type !== "SwitchCase" && "test" in user && user.test === whole;
}
