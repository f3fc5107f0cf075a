/** Which sites need a guard. Nothing here knows what a guard looks like. */
import type * as t from "@babel/types";
import type { Construct } from "../../../common/src";
import type { Context, Site } from "../context";
import { isGenerated, isGuardedObject, isHelperCall } from "../names";
import { positionOf } from "../source";
import {
  isCall,
  isMember,
  isNamed,
  keyName,
  literalName,
  propertyName,
  unwrap,
  type Call,
  type Member,
} from "../syntax";
import { isIntended, meantMethods } from "./intent";
import { holdsStyles } from "./tools";

const LITERALS = new Set([
  "StringLiteral",
  "NumericLiteral",
  "BigIntLiteral",
  "BooleanLiteral",
  "NullLiteral",
  "RegExpLiteral",
]);

/** The methods of `Object.prototype` that code calls on data. */
const OWN_TESTS = ["hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable"];

/** The site of `member`, if it needs a guard. */
export function memberSite(cx: Context, member: Member, construct: Construct): Site | undefined {
  const isCandidate =
    member.computed && member.object.type !== "Super" && !isGuardedObject(member.object);
  return isCandidate ? keySite(cx, member.property, construct, member.object) : undefined;
}

/** The site of a lookup by `wrapped`, if it needs a guard. */
export function keySite(
  cx: Context,
  wrapped: t.Node,
  construct: Construct,
  object?: t.Node,
): Site | undefined {
  const key = unwrap(wrapped);
  if (!isDynamic(key) || isGenerated(key)) return undefined;
  const isProven =
    cx.proofs.isSafe(key) || isIntended(cx, key, construct, object && unwrap(object));
  const site = lookupSite(cx, key, construct, isProven);
  const table = site && object && unwrap(object);
  if (table?.type === "Identifier" && holdsStyles(cx.references, table))
    cx.guardedStyles.add(table.name);
  return site;
}

/** Whether `callee` is `o.hasOwnProperty` or one of its kind. */
export function isOwnTestMethod(cx: Context, callee: Member): boolean {
  if (cx.references.isV1Output || callee.object.type === "Super") return false;
  const name = literalName(callee);
  const names = name === undefined ? meantMethods(cx.references, callee.property) : [name];
  return names?.every((each) => OWN_TESTS.includes(each)) ?? false;
}

/** The site of a call for which `isOwnTestMethod` holds, if it needs a guard. */
export function methodSite(cx: Context, callee: Member): Site | undefined {
  return lookupSite(cx, unwrap(callee.property), "call", false, true);
}

/** The site of `node`, if it is a call of `Object.assign` that needs a guard. */
export function assignSite(cx: Context, node: Call): Site | undefined {
  const { references } = cx;
  if (node.type !== "CallExpression" || references.isV1Output) return undefined;
  if (references.globalMethod(node.callee, "Object") !== "assign") return undefined;
  // Only a source that is not written out here can own `__proto__`.
  const isWrittenOut = (wrapped: t.Node): boolean => {
    const source = unwrap(wrapped);
    return (
      source.type === "ObjectExpression" &&
      source.properties.every((each) => (keyName(each) ?? "__proto__") !== "__proto__")
    );
  };
  const isProven = node.arguments.every((each, index) =>
    index === 0 ? each.type !== "SpreadElement" : isWrittenOut(each),
  );
  const name = unwrap((unwrap(node.callee) as Member).property);
  return lookupSite(cx, name, "write", isProven || cx.atBuildTime, true);
}

function lookupSite(
  cx: Context,
  key: t.Node,
  construct: Construct,
  isProven: boolean,
  isBuiltinCall = false,
): Site | undefined {
  const { lookups } = cx.policy;
  const status = isProven ? "proven" : lookups === "off" ? "opted-out" : "guarded";
  return announce(cx, key, {
    construct,
    status,
    overridden: lookups !== cx.settings.lookups,
    isBuiltinCall,
  });
}

/** The site of `loop`, if it needs a guard. */
export function loopSite(cx: Context, loop: t.ForInStatement): Site | undefined {
  const subject = unwrap(loop.right);
  const start = subject.type === "SequenceExpression" ? subject.expressions[0] : subject;
  if (isGenerated(loop.left) || isGenerated(start)) return undefined;
  const { loops, order } = cx.policy;
  const overridden = loops !== cx.settings.loops || order !== cx.settings.order;
  const status = loops === "off" ? "opted-out" : "guarded";
  return announce(cx, loop, { construct: "loop", status, overridden, isBuiltinCall: false });
}

/** The name of the variable that a loop's keys go to, if it is a plain one. */
function loopVariable({ left }: t.ForInStatement): string | undefined {
  const head = left.type === "VariableDeclaration" ? left.declarations[0].id : unwrap(left);
  return head.type === "Identifier" ? head.name : undefined;
}

/** Whether a loop already skips inherited keys with `hasOwnProperty` or `hasOwn`. */
export function filtersItself(loop: t.ForInStatement): boolean {
  const statements = loop.body.type === "BlockStatement" ? loop.body.body : [loop.body];
  const [first] = statements;
  if (first?.type !== "IfStatement" || first.alternate) return false;
  const { consequent } = first;
  const [action] = consequent.type === "BlockStatement" ? consequent.body : [consequent];
  const skips = action?.type === "ContinueStatement" && !action.label;

  // `if (own && ...) { all of the body }`, or `if (!own || ...) continue`
  let test = unwrap(first.test);
  while (test.type === "LogicalExpression" && test.operator === (skips ? "||" : "&&")) {
    test = unwrap(test.left);
  }
  if (!skips) return statements.length === 1 && isOwnTest(test, loop);
  return test.type === "UnaryExpression" && test.operator === "!" && isOwnTest(test.argument, loop);
}

function isOwnTest(wrapped: t.Node, loop: t.ForInStatement): boolean {
  const test = unwrap(wrapped);
  let subject: t.Node = unwrap(loop.right);
  if (subject.type === "CallExpression" && isNamed(unwrap(subject.callee), "Object"))
    subject = unwrap(subject.arguments[0] ?? subject);
  if (test.type !== "CallExpression" || subject.type !== "Identifier") return false;
  let callee: t.Node = unwrap(test.callee);
  let args: t.Node[] = test.arguments;
  // An earlier run has made `o.hasOwnProperty(k)` into `helper(o, "hasOwnProperty")(k)`.
  if (isCall(callee) && isHelperCall(callee)) return true;
  if (isMember(callee) && propertyName(callee) === "call") callee = unwrap(callee.object);
  else if (isMember(callee) && args.length === 1) args = [callee.object, ...args];
  const method = callee.type === "Identifier" ? callee.name : propertyName(callee);
  return (
    (method === "hasOwnProperty" || method === "hasOwn") &&
    args.length === 2 &&
    isNamed(unwrap(args[0]), subject.name) &&
    isNamed(unwrap(args[1]), loopVariable(loop) ?? "")
  );
}

function isDynamic(key: t.Node): boolean {
  if (key.type === "TemplateLiteral") return key.expressions.length > 0;
  return key.type !== "PrivateName" && !LITERALS.has(key.type);
}

function announce(
  cx: Context,
  node: t.Node,
  facts: Pick<Site, "construct" | "status" | "overridden" | "isBuiltinCall">,
): Site | undefined {
  const { policy, holder } = cx;
  const site: Site = { ...positionOf(cx, node), ...facts, policy, holder };
  cx.onSite?.(site);
  if (site.status !== "guarded") return undefined;
  cx.guarded.push(site);
  return site;
}
