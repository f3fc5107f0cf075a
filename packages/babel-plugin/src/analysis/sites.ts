/** What is a site, and which need no guard. Nothing here knows what a guard looks like. */
import type * as t from "@babel/types";
import type { Construct, Policy, Position } from "../../../common/src";
import { isGenerated, isGuardedObject, isHelperCall } from "../names";
import {
  isCall,
  isMember,
  isWrapper,
  keyName,
  literalName,
  onlyProperty,
  unwrap,
  type Member,
} from "../syntax";
import { isIntended, meantMethods } from "./intent";
import type { Path } from "./places";
import type { Ruling } from "./policies";
import type { Proofs } from "./proofs";
import type { References } from "./references";
import type { Roles } from "./roles";

/** What the syntax alone says of a site. */
export interface Candidate {
  construct: Construct;
  /** The key, or the name of a built-in method, without its wrappers. A loop has none. */
  key: t.Node | undefined;
  /** What is looked in or looped over, without its wrappers. A pattern and `Object.assign` have none. */
  object: t.Node | undefined;
  /** It is a call of `hasOwnProperty`, `Object.assign` or their kind, and has no dynamic key. */
  isBuiltinCall: boolean;
}

/** A `for...in` loop, or a lookup with a dynamic key. Its position is that of its key or its `for`. */
export interface Site extends Candidate, Position, Ruling {
  status: "guarded" | "proven" | "opted-out";
  /** The member expression, `in` test, property of a pattern, loop, or call of `Object.assign`. */
  node: t.Node;
  /** Leads from `node` up to the program. */
  path: Path;
  /** The innermost statement, class member or object property around it. */
  holder: t.Node;
  /** It is in a function that runs without the rest of the file. */
  isSentAway: boolean;
  /** Its object or key has an `await` or a `yield`. */
  suspends: boolean;
}

/** Another position for a site, or changes to its policy. */
export interface Revision extends Partial<Position> {
  policy?: Partial<Policy>;
}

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

/** A method with one of these names may be a site, though its key is not dynamic. */
export const GUARDED_METHODS = [...OWN_TESTS, "assign"];

/** Only in a statement that walk.ts finds `notable`. */
export function candidateAt(references: References, path: Path): Candidate | undefined {
  const { node } = path;
  switch (node.type) {
    case "MemberExpression":
    case "OptionalMemberExpression":
      return node.object.type === "Super" ? undefined : memberCandidate(references, node, path);
    case "BinaryExpression":
      return node.operator === "in" ? lookup("in", node.left, node.right) : undefined;
    case "ObjectProperty":
      return node.computed && needsGuard(path.parent) ? lookup("destructure", node.key) : undefined;
    case "CallExpression": {
      if (references.isV1Output) return undefined;
      if (references.globalMethod(node.callee, "Object") !== "assign") return undefined;
      const key = unwrap((unwrap(node.callee) as Member).property);
      return { construct: "write", key, object: undefined, isBuiltinCall: true };
    }
    case "ForInStatement": {
      const object = unwrap(node.right);
      const start = object.type === "SequenceExpression" ? object.expressions[0] : object;
      if (isGenerated(node.left) || isGenerated(start)) return undefined;
      return { construct: "loop", key: undefined, object, isBuiltinCall: false };
    }
    default:
      return undefined;
  }
}

function memberCandidate(references: References, node: Member, path: Path): Candidate | undefined {
  if (!node.computed && !OWN_TESTS.includes(literalName(node) ?? "")) return undefined;
  const [user, written] = userOf(path);
  // With `o.hasOwnProperty?.(k)`, the author has provided for a missing method.
  const isCalled = isCall(user.node) && user.node.callee === written && !user.node.optional;
  if (isCalled && isOwnTestMethod(references, node)) {
    const [key, object] = [unwrap(node.property), unwrap(node.object)];
    return { construct: "call", key, object, isBuiltinCall: true };
  }
  const construct = node.computed && !isGuardedObject(node.object) && constructIn(user, written);
  return construct ? lookup(construct, node.property, node.object) : undefined;
}

function lookup(construct: Construct, wrapped: t.Node, object?: t.Node): Candidate | undefined {
  const key = unwrap(wrapped);
  if (!isDynamic(key) || isGenerated(key)) return undefined;
  return { construct, key, object: object && unwrap(object), isBuiltinCall: false };
}

/** The nearest parent that is no wrapper, and its child on the way there. */
function userOf(path: Path): [user: Path, written: t.Node] {
  let child = path;
  while (child.parent && isWrapper(child.parent.node)) child = child.parent;
  return [child.parent ?? child, child.node];
}

/** What `user` does with the member `written`. Nothing for `delete`, which only touches own keys. */
function constructIn({ node, parent }: Path, written: t.Node): Construct | undefined {
  switch (node.type) {
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
      return node.callee === written ? "call" : "read";
    case "TaggedTemplateExpression":
    case "Decorator":
      return "call";
    case "AssignmentExpression":
      return node.left !== written ? "read" : node.operator === "=" ? "write" : "update";
    case "UpdateExpression":
      return "update";
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return node.left === written ? "write" : "read";
    case "ArrayPattern":
    case "RestElement":
      return "write";
    case "ObjectProperty":
      return node.value === written && parent?.node.type === "ObjectPattern" ? "write" : "read";
    case "UnaryExpression":
      return node.operator === "delete" ? undefined : "read";
    default:
      return "read";
  }
}

/** Whether this is a pattern. In ownkey's own output, its value may be the call of a guard already. */
function needsGuard(pattern: Path | undefined): boolean {
  if (pattern?.node.type !== "ObjectPattern") return false;
  const owner = pattern.parent?.node;
  const value = owner?.type === "VariableDeclarator" && owner.init;
  return !(value && onlyProperty(pattern.node) && isHelperCall(unwrap(value)));
}

/** Whether `callee` is `o.hasOwnProperty` or one of its kind. */
function isOwnTestMethod(references: References, callee: Member): boolean {
  if (references.isV1Output) return false;
  const name = literalName(callee);
  const names = name === undefined ? meantMethods(references, callee.property) : [name];
  return names?.every((each) => OWN_TESTS.includes(each)) ?? false;
}

/** Whether ownkey 0.1 wrote this: `owns(o, k) ? o[k] : guard(o, k)[key()]`. */
export function isV1Read({ alternate }: t.ConditionalExpression): boolean {
  return (
    isMember(alternate) &&
    isGenerated(alternate.object) &&
    isCall(alternate.property) &&
    isGenerated(alternate.property)
  );
}

/** Whether a lookup needs no guard, whatever data it meets. */
export function isProven(
  file: { references: References; roles: Roles; proofs: Proofs },
  site: Site,
  atBuildTime: boolean,
): boolean {
  const { node, key } = site;
  if (node.type === "CallExpression") return atBuildTime || copiesNoProtoKey(node);
  if (site.isBuiltinCall || !key) return false;
  return atBuildTime || file.proofs.isSafe(key) || isIntended(file, key, site);
}

/** Only a source of `Object.assign` that is not written out here can own `__proto__`. */
function copiesNoProtoKey(call: t.CallExpression): boolean {
  const isWrittenOut = (source: t.Node): boolean =>
    source.type === "ObjectExpression" &&
    source.properties.every((each) => (keyName(each) ?? "__proto__") !== "__proto__");
  return call.arguments.every((each, index) =>
    index === 0 ? each.type !== "SpreadElement" : isWrittenOut(unwrap(each)),
  );
}

function isDynamic(key: t.Node): boolean {
  if (key.type === "TemplateLiteral") return key.expressions.length > 0;
  return key.type !== "PrivateName" && !LITERALS.has(key.type);
}
