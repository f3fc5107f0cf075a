/** Finds the loops and dynamic lookups of code that runs, and sees by their shape which are guarded. */
import { type Construct, CONSTRUCTS, type Position, RUNTIME } from "../../../../core/src";
import {
  type Callee,
  type Helpers,
  isInHelper,
  mayOfferHelpers,
  OFFERING,
  type Offers,
  type Role,
  roleOf,
} from "./helpers";
import { isNumeric } from "./numbers";
import {
  isWrapper,
  keyOf,
  type Node,
  readTree,
  textOf,
  unwrap,
  valuesOf,
  variableOf,
  walk,
} from "./tree";

export interface Access {
  construct: Construct;
  /**
   * A "trace" is the call of a helper whose lookup a later tool has folded or lowered. A "hint" is
   * a call with a helper's name and no telling shape, so it may be another module's.
   */
  state: "guarded" | "trace" | "hint" | "numeric" | "raw";
  /** The offsets of its object and its key. For a loop, those of `for` and of its subject. */
  start: number;
  key: number;
  /** It lies in a function that is like a helper. */
  isInHelper: boolean;
  node: Node;
  /** The call of its guard, if only a name says that it goes to a helper. */
  namedGuard?: Node;
}

/** The place that a call in report mode names. */
export interface Report extends Position {
  file: string;
  construct: Construct;
  start: number;
}

/** The nodes of a script that may be a site, a guard or the description of a site. */
export interface Script {
  nodes: Node[];
  statements: Node[];
}

const OWN_TESTS = ["hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable"];
const CONDITION = /^((Logical|Unary|Conditional|Sequence|Parenthesized)Expression|IfStatement)$/;

/** Adds the helpers that the script offers to `offers`. Throws for a syntax error. */
export function readScript(code: string, file: string, offers: Offers): Script {
  const [nodes, statements, offering]: Node[][] = [[], [], []];
  const hasHelpers = mayOfferHelpers(code);
  readTree(code, file, (node) => {
    if (isNotable(node)) nodes.push(node);
    if (OFFERING.has(node.type)) offering.push(node);
    if (node.parent?.type === "Program") statements.push(node);
  });
  for (const node of offering) offers.note(node, hasHelpers);
  if (statements.some((each) => textOf(each.source) === RUNTIME)) offers.addRuntime();
  return { nodes: nodes.sort((a, b) => a.start - b.start), statements };
}

function isNotable(node: Node): boolean {
  switch (node.type) {
    case "MemberExpression":
      return node.computed && isDynamic(node.property) && node.object.type !== "Super";
    case "Property":
      return node.computed && isDynamic(node.key) && node.parent?.type === "ObjectPattern";
    case "BinaryExpression":
      return node.operator === "in" && isDynamic(node.left);
    case "ArrayExpression":
      return node.elements.length === 5;
    default:
      return node.type === "CallExpression" || node.type === "ForInStatement";
  }
}

function isDynamic(wrapped: Node): boolean {
  const key = unwrap(wrapped);
  return key.type !== "Literal" && !key.type.startsWith("Private") && textOf(key) === undefined;
}

export function reportsIn({ nodes }: Script): Report[] {
  return nodes.flatMap((node) => asReport(node) ?? []);
}

/** `["/src/a.js", 3, 7, "read", "inherited"]` */
function asReport({ type, elements, start }: Node): Report | undefined {
  if (type !== "ArrayExpression" || elements.length !== 5) return undefined;
  const [file, line, column, name, rule] = elements.map((each) => textOf(each) ?? each?.value);
  const construct = CONSTRUCTS.find((each) => each === name);
  const isPlace =
    typeof file === "string" && typeof line === "number" && typeof column === "number";
  return construct && isPlace && /^(own|inherited|minimal)$/.test(`${rule}`)
    ? { file, line, column, construct, start }
    : undefined;
}

const isReporting = (node: Node): boolean =>
  node.type === "CallExpression" && node.arguments.some(asReport);

export class AccessFinder {
  private readonly callees = new Map<Node, Callee[]>();
  /** The calls that are the guard of something. */
  private readonly used = new Set<Node>();

  constructor(private readonly helpers: Helpers) {}

  /** In the order of the code, without those in report mode. */
  find({ nodes }: Script): Access[] {
    const accesses: Access[] = [];
    const isCall = ({ type }: Node): boolean => type === "CallExpression";
    // A call is looked at once it is known whether it guards one of the others.
    const all = [...nodes.filter((node) => !isCall(node)), ...nodes.filter(isCall)];
    for (const [node, access] of all.map((each) => [each, this.accessAt(each)] as const)) {
      if (access) accesses.push({ ...access, node, isInHelper: isInHelper(node) });
    }
    return accesses.sort((a, b) => a.key - b.key);
  }

  /** After `find`: the ascending offsets at which the calls of helpers start and end. */
  get helperCalls(): number[] {
    const sure = [...this.callees].filter(
      ([call, callees]) => this.used.has(call) || callees.some(({ isByName }) => !isByName),
    );
    return sure.flatMap(([{ start, end }]) => [start, end]).sort((a, b) => a - b);
  }

  private accessAt(node: Node): Found | undefined {
    switch (node.type) {
      case "MemberExpression":
        return this.lookup(constructOf(node), node, node.object, node.property);
      case "Property":
        return this.lookup("destructure", node, valueGivenTo(node.parent), node.key);
      case "BinaryExpression": {
        const state = this.isInlinedTest(node) ? "guarded" : unguarded(node.left);
        return found("in", state, unwrap(node.right), node.left);
      }
      case "ForInStatement":
        return found("loop", this.loop(node.right), node, node.right);
      case "CallExpression":
        return this.used.has(node) ? undefined : (builtinCall(node) ?? this.helperCall(node));
      default:
        return undefined;
    }
  }

  private lookup(
    construct: Construct | undefined,
    node: Node,
    object: Node | undefined,
    key: Node,
  ): Found | undefined {
    const calls = object ? callsBehind(object) : [];
    if (calls.some(isReporting) || this.isAbsent(unwrap(key))) return undefined;
    const [guard] = this.guards(calls, "lookup", (call) => isSameKey(call.arguments[1], key));
    const access = found(construct, guard ? "guarded" : unguarded(key), node, key);
    const isNamed = guard && this.calledBy(guard).every(({ isByName }) => isByName);
    return access && isNamed ? { ...access, namedGuard: guard } : access;
  }

  /** `[absent()]: step` makes a pattern run a step, and looks nothing up. */
  private isAbsent(key: Node): boolean {
    const isBare = key.type === "CallExpression" && key.arguments.length === 0;
    return (
      isBare &&
      key.parent?.type === "Property" &&
      this.calledBy(key).some(({ isByName }) => !isByName)
    );
  }

  private loop(subject: Node): Access["state"] | undefined {
    const calls = callsBehind(subject);
    if (calls.some(isReporting)) return undefined;
    return this.guards(calls, "loop", hasLoopShape).length > 0 ? "guarded" : "raw";
  }

  /** A helper that is only known by its name must also be called as `fits` expects. */
  private guards(calls: Node[], role: Role, fits: (call: Node) => boolean): Node[] {
    const guards = calls.filter((call) =>
      this.calledBy(call).some((each) => each.role === role && (!each.isByName || fits(call))),
    );
    for (const call of guards) this.used.add(call);
    return guards;
  }

  /** `k in o && !isHidden(o, k)`, in any order that a minifier gives it. */
  private isInlinedTest(test: Node): boolean {
    // `isHidden` may be inlined too. It is long, unlike a call of the author's that reaches it.
    const { type, left, right } = test.parent as Node;
    const isLong = type === "LogicalExpression" && left === test && right.end - right.start > 100;
    if (isLong && roleOf(right) === "hides") return true;
    let top = test;
    while (top.parent && CONDITION.test(top.parent.type) && top.end - test.start < 200) {
      top = top.parent;
    }
    let isGuarded = false;
    walk(top, (node) => {
      if (node.type !== "CallExpression") return node.start < test.end + 200;
      const isSame = node.start > test.start && isSameKey(node.arguments[0], test.right);
      isGuarded ||= isSame && this.calledBy(node).some((each) => each.role === "hides");
      return true;
    });
    return isGuarded;
  }

  /** The guards that take the place of the whole site, and those whose lookup is gone. */
  private helperCall(call: Node): Found | undefined {
    const [first, second] = call.arguments;
    const callees = first ? this.calledBy(call) : [];
    if (callees.length === 0 || isReporting(call)) return undefined;
    const has = (role: Role): boolean => callees.some((each) => each.role === role);
    const isSure = callees.some(({ isByName }) => !isByName);
    const [guarded, trace] = isSure ? (["guarded", "trace"] as const) : (["hint", "hint"] as const);
    const [user] = userOf(call);
    const taken = user.type === "MemberExpression" && has("ref") ? keyOf(user) : undefined;
    if (isAssign(unwrap(first))) return found("write", "guarded", first, unwrap(first).property);
    if (has("loop") && hasLoopShape(call)) return found("loop", trace, call, call);
    if (!second) return undefined;
    const isOwnTest = user.callee === call && OWN_TESTS.includes(textOf(valuesOf(second)[0]) ?? "");
    if (isOwnTest) return found("call", "guarded", first, second);
    if (has("in") || taken === "result") return found("in", guarded, second, first);
    if (taken === "value" || taken === "method")
      return found(constructOf(user), guarded, first, second);
    return has("lookup") ? found("read", trace, first, second) : undefined;
  }

  private calledBy(call: Node): Callee[] {
    const callees = this.callees.get(call) ?? this.helpers.calledBy(call);
    if (callees.length > 0) this.callees.set(call, callees);
    return callees;
  }
}

type Found = Omit<Access, "isInHelper" | "node">;

function found(
  construct: Construct | undefined,
  state: Access["state"] | undefined,
  { start }: Node,
  key: Node,
): Found | undefined {
  return construct && state && { construct, state, start, key: unwrap(key).start };
}

const unguarded = (key: Node): Access["state"] => (isNumeric(key) ? "numeric" : "raw");

const callsBehind = (node: Node): Node[] =>
  valuesOf(node).filter(({ type }) => type === "CallExpression");

/** `keysOf(o)(o)` or `ownSnapshot(o, sortKeys)` */
const hasLoopShape = (call: Node): boolean =>
  unwrap(call.callee).type === "CallExpression" || call.arguments.length === 2;

/** `o.hasOwnProperty(k)`, or an `Object.assign` with a source that is not written out. */
function builtinCall(call: Node): Found | undefined {
  const callee = unwrap(call.callee);
  if (callee.type !== "MemberExpression") return undefined;
  if (OWN_TESTS.includes(keyOf(callee) ?? "")) return found("call", "raw", call, callee.property);
  const isWrittenOut = (source: Node, index: number): boolean =>
    index === 0
      ? source.type !== "SpreadElement"
      : unwrap(source).properties?.every((each) => (keyOf(each) ?? "__proto__") !== "__proto__");
  return isAssign(callee) && !call.arguments.every(isWrittenOut)
    ? found("write", "raw", call, callee.property)
    : undefined;
}

function isAssign(node: Node): boolean {
  const object = node.type === "MemberExpression" ? unwrap(node.object) : undefined;
  return object?.name === "Object" && keyOf(node) === "assign" && !variableOf(object);
}

/** Whether the two are one variable, perhaps by way of temporaries. */
function isSameKey(left: Node | undefined, right: Node): boolean {
  const aliases = left ? aliasesOf(left) : [];
  return aliasesOf(right).some((alias) => aliases.includes(alias));
}

function aliasesOf(wrapped: Node, depth = 3): unknown[] {
  const node = unwrap(wrapped);
  if (node.type === "AssignmentExpression") {
    return [node.left, node.right].flatMap((each) => aliasesOf(each, depth));
  }
  if (node.type === "SequenceExpression") return aliasesOf(node.expressions.at(-1) as Node, depth);
  if (node.type === "MemberExpression") return [`.${keyOf(node)}`];
  if (node.type !== "Identifier") return node.type === "ThisExpression" ? ["this"] : [];
  const variable = variableOf(node);
  const values = depth > 0 ? (variable?.values.slice(0, 4) ?? []) : [];
  return [variable ?? node.name, ...values.flatMap((each) => aliasesOf(each, depth - 1))];
}

function valueGivenTo(pattern: Node | undefined): Node | undefined {
  const owner = pattern?.parent;
  if (owner?.type === "VariableDeclarator") return owner.init ?? undefined;
  return owner?.type.startsWith("Assignment") ? owner.right : undefined;
}

/** The nearest parent that is no wrapper, and its child on the way there. */
function userOf(node: Node): [user: Node, written: Node] {
  const parent = node.parent as Node;
  return isWrapper(parent) ? userOf(parent) : [parent, node];
}

/** Nothing for `delete`, which only touches own keys. */
function constructOf(member: Node): Construct | undefined {
  const [user, written] = userOf(member);
  if (user.callee === written || user.type === "TaggedTemplateExpression") return "call";
  if (user.type === "UpdateExpression") return "update";
  if (user.type === "AssignmentExpression" && user.left === written) {
    return user.operator === "=" ? "write" : "update";
  }
  if (user.operator === "delete") return undefined;
  const isTarget = user.type.endsWith("Expression")
    ? false
    : user.left === written ||
      /Pattern|RestElement/.test((user.key ? user.parent : user)?.type ?? "");
  return isTarget && user.right !== written && user.key !== written ? "write" : "read";
}
