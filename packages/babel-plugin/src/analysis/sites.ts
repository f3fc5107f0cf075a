/** Which sites need a guard. Nothing here knows what a guard looks like. */
import type * as t from "@babel/types";
import { type Construct, fileOptionsOf, type Policy } from "../../../common/src";
import type { Context, Site } from "../context";
import { isGenerated, isGuardedObject, isHelperCall } from "../names";
import { positionOf } from "../source";
import {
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
  const policy = policyAt(cx, key);
  const { lookups } = policy;
  const status = isProven ? "proven" : lookups === "off" ? "opted-out" : "guarded";
  return announce(cx, key, {
    construct,
    policy,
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
  const policy = policyAt(cx, loop);
  const { loops, order } = policy;
  const overridden = loops !== cx.settings.loops || order !== cx.settings.order;
  const status = loops === "off" ? "opted-out" : "guarded";
  return announce(cx, loop, {
    construct: "loop",
    policy,
    status,
    overridden,
    isBuiltinCall: false,
  });
}

/** The name of the variable that a loop's keys go to, if it is a plain one. */
function loopVariable({ left }: t.ForInStatement): string | undefined {
  const head = left.type === "VariableDeclaration" ? left.declarations[0].id : unwrap(left);
  return head.type === "Identifier" ? head.name : undefined;
}

/** The call with which a loop's body starts by testing its key, as in `if (has(o, k)) ...`. */
export interface Filter {
  call: t.CallExpression;
  /** The function that is called: `has`, also in `has.call(o, k)`. */
  test: t.Node;
  /** The argument that names the loop's subject, and the one that names its key. */
  operands: [object: t.Node, key: t.Node];
  /** It is `hasOwnProperty` or `hasOwn`. Of another function, only a run can tell. */
  isOwnTest: boolean;
}

export function filterOf(loop: t.ForInStatement): Filter | undefined {
  const call = leadingTest(loop.body);
  let subject: t.Node = unwrap(loop.right);
  if (subject.type === "CallExpression" && isNamed(unwrap(subject.callee), "Object"))
    subject = unwrap(subject.arguments[0] ?? subject);
  if (call?.type !== "CallExpression" || subject.type !== "Identifier") return undefined;

  let test: t.Node = unwrap(call.callee);
  let args: t.Node[] = call.arguments.map(unwrap);
  // An earlier run has made `o.hasOwnProperty(k)` into `helper(o, "hasOwnProperty")(k)`.
  if (isHelperCall(test)) return { call, test, operands: [subject, subject], isOwnTest: true };
  if (isMember(test) && propertyName(test) === "call") test = unwrap(test.object);
  else if (isMember(test) && args.length === 1) args = [unwrap(test.object), ...args];

  const { name } = subject;
  const object = args.find((each) => isNamed(each, name));
  const key = args.find((each) => isNamed(each, loopVariable(loop) ?? ""));
  if (args.length !== 2 || !object || !key) return undefined;
  const method = test.type === "Identifier" ? test.name : propertyName(test);
  const isOwnTest = (method === "hasOwnProperty" || method === "hasOwn") && args[0] === object;
  return isOwnTest || isPlainName(test)
    ? { call, test, operands: [object, key], isOwnTest }
    : undefined;
}

/** The `test` of `if (test && ...) { all of the body }`, or of `if (!test || ...) continue`. */
function leadingTest(body: t.Statement): t.Node | undefined {
  const statements = body.type === "BlockStatement" ? body.body : [body];
  const [first] = statements;
  if (first?.type !== "IfStatement" || first.alternate) return undefined;
  const { consequent } = first;
  const [action] = consequent.type === "BlockStatement" ? consequent.body : [consequent];
  const skips = action?.type === "ContinueStatement" && !action.label;

  let test = unwrap(first.test);
  while (test.type === "LogicalExpression" && test.operator === (skips ? "||" : "&&")) {
    test = unwrap(test.left);
  }
  if (!skips) return statements.length === 1 ? test : undefined;
  return test.type === "UnaryExpression" && test.operator === "!"
    ? unwrap(test.argument)
    : undefined;
}

/** `has` or `utils.has`, which can be read a second time. */
function isPlainName(node: t.Node): boolean {
  const isDotted =
    node.type === "MemberExpression" && !node.computed && node.property.type === "Identifier";
  const variable = isDotted ? node.object : node;
  return variable.type === "Identifier" && variable.name !== "eval";
}

function isDynamic(key: t.Node): boolean {
  if (key.type === "TemplateLiteral") return key.expressions.length > 0;
  return key.type !== "PrivateName" && !LITERALS.has(key.type);
}

function policyAt(cx: Context, node: t.Node): Policy {
  if (cx.settings.sites.length === 0) return cx.policy;
  const { line, column } = positionOf(cx, node);
  const here = cx.settings.sites.filter(
    (site) => site.line === line && (site.column ?? 1) === column,
  );
  return Object.assign({}, cx.policy, ...here.map(fileOptionsOf));
}

function announce(
  cx: Context,
  node: t.Node,
  facts: Pick<Site, "construct" | "policy" | "status" | "overridden" | "isBuiltinCall">,
): Site | undefined {
  const isSentAway = cx.helpers.origin === "text" || cx.helpers.origin === "worklet";
  const site: Site = { ...positionOf(cx, node), ...facts, isSentAway, holder: cx.holder };
  cx.onSite?.(site);
  if (site.status !== "guarded") return undefined;
  cx.guarded.push(site);
  return site;
}
