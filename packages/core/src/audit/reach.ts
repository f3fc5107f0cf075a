/** Which ways through a function stay open, given what is supposed of a key or a value. */
import type * as t from "@babel/types";
import {
  type Binding,
  hasNoPrototype,
  isCall,
  isMember,
  memoized,
  unwrap,
} from "../../../babel-plugin/src";
import { DATA, HOLDER, KEY_CHECK, NEAR_KEY, UNKNOWN } from "./builtins";
import type { Point, Verdict } from "./control-flow";
import type { Definitions } from "./definitions";
import { Evaluation, type Supposition, THROWS } from "./evaluate";
import { Execution } from "./execute";
import { append, applicationOf, type Invocation, isInvocation, paramsOf, sizeOf } from "./nodes";
import type { Place, Unit } from "./unit";

/** How many points one walk passes. Past that, all ways count as open. */
const MAX_POINTS = 250;
const MAX_FLAGS = 2;
/** A longer test or loop is no defence. In characters. */
const MAX_CHECK = 1500;

/** What may be supposed of a value that is not the key. */
const KINDS: unknown[] = [UNKNOWN, HOLDER, NEAR_KEY, DATA, Object, Object.prototype];

/** Functions out of sight that may throw, or call something that does. */
const MAY_THROW = new RegExp(`${KEY_CHECK.source}|^(assert|invariant|ok|forEach|map)$`, "i");
const NONE = new Set<undefined>();

/** An expression, and the value that it is supposed to have. */
export type Premise = [node: t.Node, value: unknown];

interface Supposed extends Supposition {
  premises: Premise[];
  /** The variables that those are made of. `undefined` stands for `this` and globals. */
  variables: (Binding | undefined)[];
  /** Equal for suppositions that are alike. */
  signature: string;
}

/** What can have come before a use. */
export interface Earlier {
  /** The names that were last written to. */
  targets: t.Node[];
  /** The function may have written none since it started. */
  reachesStart: boolean;
  /** The walk was cut short, so any write may have been the last. */
  isCut: boolean;
}

/** Whether any way leads to the use. */
export const isOpen = ({ targets, reachesStart, isCut }: Earlier): boolean =>
  targets.length > 0 || reachesStart || isCut;

export class Reach {
  /** The first test that has closed a way by singling the key out. */
  refusal: Place | undefined;

  constructor(
    private readonly definitions: Definitions,
    private readonly name: string | undefined,
  ) {}

  /**
   * Walks back from `from` to where `subject` got its value. With `lookup`, the subject is a key that
   * is about to be looked up in that object.
   */
  before(unit: Unit, from: t.Node, subject: Premise, lookup?: Premise): Earlier {
    const flow = unit.flowOf(unit.tree.functionOf(unit.tree.userOf(from)));
    const first = flow.pointOf(from);
    const earlier: Earlier = { targets: [], reachesStart: false, isCut: !first };
    const own = this.suppose(unit, [subject]);
    const whole = lookup ? this.suppose(unit, [subject, lookup]) : own;
    const seen = new Map<Point, Flags[]>();
    const pending: [Point, Supposed, Flags][] = first ? [[first, whole, []]] : [];
    for (const [point, given, known] of pending) {
      const flags = lookup ? flagsAt(unit, point, known) : known;
      // A way that has passed with fewer flags covers this one.
      const covers = (others: Flags): boolean =>
        others.every((each) =>
          flags?.some((it) => it.binding === each.binding && it.kind === each.kind),
        );
      if (!flags || seen.get(point)?.some(covers)) continue;
      append(seen, point, flags);
      if (seen.size > MAX_POINTS) return { ...earlier, isCut: true };
      let supposed = given;
      if (point.kind === "assign" && changes(unit, point, own)) {
        if (!earlier.targets.includes(point.node) && !this.replaces(point.node, own))
          earlier.targets.push(point.node);
        continue;
      }
      if (point.kind === "assign" && changes(unit, point, whole)) supposed = own;
      const isOwn =
        lookup &&
        supposed === whole &&
        (makesOwn(unit, point, lookup[0], subject[0]) || this.helperMakesOwn(point, whole));
      if (isOwn) continue;
      if (this.closes(point, supposed)) continue;
      earlier.reachesStart ||= point === flow.start;
      for (const each of point.before) pending.push([each, supposed, flags]);
    }
    return earlier;
  }

  /** Whether `to` can run after `from`, in one function, before `from` runs again. */
  leadsTo(unit: Unit, from: t.Node, to: t.Node, premises: Premise[]): boolean {
    const flow = unit.flowOf(unit.tree.functionOf(from));
    const [first, last] = [flow.pointOf(from), flow.pointOf(to)];
    if (!first || !last || first === last) return true;
    const pending = new Map([[first, this.suppose(unit, premises)]]);
    for (const [point, given] of pending) {
      let left = given;
      if (point !== first && point.kind === "assign" && changes(unit, point, given)) {
        const holds = (each: Premise): boolean => !changes(unit, point, this.suppose(unit, [each]));
        left = this.suppose(unit, given.premises.filter(holds));
      }

      if (point !== first && this.closes(point, left)) continue;
      if (point === last || pending.size > MAX_POINTS) return true;
      for (const each of point.after) if (!pending.has(each)) pending.set(each, left);
    }
    return false;
  }

  /** The helper that a call hands a key and its object to, and what is then supposed of its parameters. */
  private enter(
    unit: Unit,
    call: Invocation,
    premises: Premise[],
  ): [Place<t.Function>, Premise[]] | undefined {
    const { callee, args } = applicationOf(call);
    const positions = premises.map(([operand]) =>
      args.findIndex((each) => unit.identityOf(each) === unit.identityOf(operand)),
    );
    if (positions.includes(-1)) return undefined;
    const [helper, other] = this.definitions.functionsOf(unit, callee);
    if (!helper || other || sizeOf(helper.node) > MAX_CHECK) return undefined;
    const params = positions.map((at) => paramsOf(helper.node)[at]);
    if (!params.every((each) => each?.type === "Identifier")) return undefined;
    return [helper, params.map((param, at) => [param, premises[at][1]])];
  }

  /** Whether the object owns the key on each way out of a call such as `define(object, key, {})`. */
  private helperMakesOwn({ kind, node }: Point, { unit: caller, premises }: Supposed): boolean {
    if (kind !== "check" || !isCall(node)) return false;
    const entered = this.enter(caller, node, premises);
    if (!entered) return false;
    const [{ unit, node: fn }, inner] = entered;
    const [[key], [object]] = inner;
    const { args } = applicationOf(node);
    const fresh = paramsOf(fn).filter(
      (_, at) => args[at] && isNew(caller, args[at], premises[1][0], 0),
    );
    const [supposed, flow] = [this.suppose(unit, inner), unit.flowOf(fn)];
    const pending = new Set(flow.ends);
    for (const point of pending) {
      if (makesOwn(unit, point, object, key, fresh)) continue;
      if (point === flow.start || (point.kind === "assign" && changes(unit, point, supposed)))
        return false;
      if (!this.closes(point, supposed)) for (const each of point.before) pending.add(each);
    }
    return true;
  }

  /** Whether the call in `holder(object, key)[key]` gives an object with no prototype for this key. */
  hides(caller: Unit, [call, value]: Premise, key: Premise): boolean {
    if (!isCall(call) || call.arguments.length < 2) return false;
    const entered = this.enter(caller, call, [key, [call.arguments[0], value]]);
    if (!entered) return false;
    const [{ unit, node: fn }, [subject, lookup]] = entered;
    const isSafe = (wrapped: t.Node): boolean => {
      const node = unwrap(wrapped);
      if (node.type === "ConditionalExpression")
        return isSafe(node.consequent) && isSafe(node.alternate);
      return (
        hasNoPrototype(unit.variables, node) || !isOpen(this.before(unit, node, subject, lookup))
      );
    };
    return unit.returnsOf(fn).every(isSafe);
  }

  /** Whether the target only gets a value in the key's place: `if (key === "__proto__") key = other`. */
  private replaces(target: t.Node, supposed: Supposed): boolean {
    const { unit, name, premises } = supposed;
    if (name === undefined || premises[0][1] !== name) return false;
    const { tree } = unit;
    const assignment = tree.userOf(target);
    if (
      assignment.type !== "AssignmentExpression" ||
      variablesIn(unit)(assignment.right).has(unit.bindingOf(target))
    )
      return false;
    for (let [node, left] = [assignment as t.Node, 6]; left > 0; node = tree.userOf(node), left--) {
      const user = tree.userOf(node);
      if (user.type !== "IfStatement" || user.consequent !== node) continue;
      const evaluation = new Evaluation(this.definitions, supposed);
      if (evaluation.truthOf(unit, user.test) && evaluation.isNamed) return true;
    }
    return false;
  }

  /** Whether a callback such as that of `filter` turns the key down, or the entry that starts with it. */
  rejects({ unit, node }: Place, isEntry: boolean): boolean {
    const evaluation = new Evaluation(this.definitions, this.suppose(unit, []));
    const element = isEntry ? [this.name, UNKNOWN] : this.name;
    const result = evaluation.apply(evaluation.of(unit, node), [element]);
    if (evaluation.isNamed) this.refusal ??= { unit, node };
    return result === UNKNOWN ? evaluation.isNamed : !result || result === THROWS;
  }

  /** Whether a pattern or a text names the key. */
  spells({ unit, node }: Place): boolean {
    if (this.name === undefined) return false;
    const evaluation = new Evaluation(this.definitions, this.suppose(unit, []));
    evaluation.note(this.name, [evaluation.of(unit, node)]);
    if (evaluation.isNamed) this.refusal ??= { unit, node };
    return evaluation.isNamed;
  }

  private suppose(unit: Unit, premises: Premise[]): Supposed {
    const { name } = this;
    const supposed: Supposed = {
      unit,
      name,
      premises,
      signature: `${name}`,
      values: new Map(),
      variables: [],
    };
    for (const [node, value] of premises) {
      const identity = unit.identityOf(node);
      supposed.values.set(identity, value);
      supposed.signature += ` ${identity}=${KINDS.indexOf(value)}`;
      if (node.type === "Identifier") supposed.variables.push(unit.bindingOf(node));
      else supposed.variables.push(...variablesIn(unit)(node));
    }
    return supposed;
  }

  private closes(point: Point, supposed: Supposed): boolean {
    const { unit, premises, variables } = supposed;
    if ((point.kind !== "check" && !point.condition) || premises[0]?.[1] === UNKNOWN) return false;
    point.mentions ??= this.mentionsAt(unit, point);
    const { mentions } = point;
    if (mentions === "throws") return true;
    if (!variables.some((each) => mentions.has(each))) return false;
    const verdicts = (point.verdicts ??= new Map());
    const verdict = verdicts.get(supposed.signature) ?? this.judge(point, supposed);
    verdicts.set(supposed.signature, verdict);
    if (verdict === "refused") this.refusal ??= { unit, node: point.condition ?? point.node };
    return verdict !== "open";
  }

  /** The variables that a point may turn away a value of. */
  private mentionsAt(unit: Unit, { node, condition }: Point): Required<Point>["mentions"] {
    if (condition || !isCall(node)) return mentionsIn(unit)(condition ?? node);
    const { callee, name } = applicationOf(node);
    const functions = this.definitions.functionsOf(unit, callee);
    // A method that only throws is there to be overridden.
    const isMethod = isMember(callee) && callee.object.type === "ThisExpression";
    if (functions.length === 1 && !isMethod && alwaysThrows(functions[0])) return "throws";
    const mayThrow =
      functions.some((each) => this.mayThrow(each, 2)) ||
      (functions.length === 0 && MAY_THROW.test(name));
    return mayThrow ? mentionsIn(unit)(node) : NONE;
  }

  private mayThrow({ unit, node }: Place<t.Function>, depth: number): boolean {
    const throwsIn = (call: Invocation): boolean => {
      const { callee, name } = applicationOf(call);
      return (
        MAY_THROW.test(name) ||
        this.definitions.functionsOf(unit, callee).some((each) => this.mayThrow(each, depth - 1))
      );
    };
    if (unit.throwers.has(node)) return true;
    return (
      depth > 0 &&
      sizeOf(node) < MAX_CHECK / 3 &&
      unit.tree.inside(node).filter(isInvocation).some(throwsIn)
    );
  }

  private judge({ kind, node, condition }: Point, supposed: Supposed): Verdict {
    if (kind === "check" && !isCall(node) && supposed.premises[0][1] !== HOLDER) return "open";

    const evaluation = new Evaluation(this.definitions, supposed);
    const isClosed = condition
      ? fails(evaluation, node, condition, kind === "true")
      : refuses(evaluation, node);
    return isClosed ? (evaluation.isNamed ? "refused" : "closed") : "open";
  }
}

/** As in `fail("no such key")`. */
function alwaysThrows({ unit, node }: Place<t.Function>): boolean {
  const last = node.body.type === "BlockStatement" ? node.body.body.at(-1) : undefined;
  return last?.type === "ThrowStatement" && unit.returnsOf(node).length === 0;
}

/** How the tests of plain variables have come out on one way. */
type Flags = { binding: Binding; kind: Point["kind"] }[];

/** Nothing if the way would need a flag to be both true and false. */
function flagsAt(unit: Unit, { kind, node, condition }: Point, flags: Flags): Flags | undefined {
  const binding = node.type === "Identifier" && unit.bindingOf(node);
  if (!binding) return flags;
  if (!condition) return flags.filter((each) => each.binding !== binding);
  const known = flags.find((each) => each.binding === binding);
  if (known) return known.kind === kind ? flags : undefined;
  return flags.length < MAX_FLAGS ? [...flags, { binding, kind }] : flags;
}

/** A condition that singles the key out, and also asks something unknown, is trusted to stop it. */
function fails(evaluation: Evaluation, test: t.Node, condition: t.Node, wanted: boolean): boolean {
  const { unit } = evaluation.supposed;
  const outcome = evaluation.truthOf(unit, test);
  if (outcome === !wanted) return evaluation.isNamed || !evaluation.isLoose;
  const overall = test === condition ? outcome : evaluation.truthOf(unit, condition);
  // So is an own-key test beside a comparison, as in `i < last && !has(o, key)`, but not beside an option.
  const isDefence =
    evaluation.isNamed || (evaluation.hasOwnTest && test.type === "BinaryExpression");
  return overall === undefined && isDefence;
}

/** Whether a call throws for the key, or a loop over the path leaves at it. */
function refuses(evaluation: Evaluation, check: t.Node): boolean {
  const { unit } = evaluation.supposed;
  const execution = new Execution(evaluation, unit);
  if (!isCall(check)) execution.run(check);
  else if (evaluation.of(unit, check) === THROWS) return true;
  return evaluation.isNamed && (evaluation.mayRefuse || execution.results.length > 0);
}

/** Whether an assignment ends what is supposed. */
function changes(unit: Unit, { node }: Point, { values, variables }: Supposed): boolean {
  const binding = unit.bindingOf(node);
  return binding ? variables.includes(binding) : values.has(unit.identityOf(node));
}

/** After `object[key] = {}`, the lookup gives that new object. `fresh` are variables that hold one. */
function makesOwn(
  unit: Unit,
  { kind, node }: Point,
  object: t.Node,
  key: t.Node,
  fresh: t.Node[] = [],
): boolean {
  const isLookup = (...operands: t.Node[]): boolean =>
    [object, key].every(
      (each, at) => operands[at] && unit.identityOf(unwrap(operands[at])) === unit.identityOf(each),
    );
  if (kind === "check" && isCall(node)) {
    const { name, args } = applicationOf(node);
    return /defineProp/i.test(name) && isLookup(...args);
  }
  if (kind !== "assign" || !isMember(node) || !isLookup(node.object, node.property)) return false;
  const user = unit.tree.userOf(node);
  return (
    user.type === "AssignmentExpression" &&
    user.operator === "=" &&
    (isNew(unit, user.right, object, 0) ||
      fresh.some((each) => unit.identityOf(each) === unit.identityOf(user.right)))
  );
}

/** Whether the value is made here, and not from what `object` held. */
function isNew(unit: Unit, wrapped: t.Node, object: t.Node, depth: number): boolean {
  const node = unwrap(wrapped);
  const inner = (part: t.Node): boolean => depth < 8 && isNew(unit, part, object, depth + 1);
  if (node.type === "ConditionalExpression") return inner(node.consequent) && inner(node.alternate);
  if (node.type === "AssignmentExpression") return inner(node.right);
  if (node.type === "Identifier") return inner(unit.variables.onlyValueOf(node) ?? object);
  if (!isCall(node)) return /^(Object|Array|New)Expression$/.test(node.type);
  const { name, args } = applicationOf(node);
  const copies = /clone|copy|^(create|slice)$/i.test(name) || (args.length > 0 && inner(args[0]));
  return copies || !mentionsIn(unit)(node).has(unit.bindingOf(object));
}

/** The variables that an expression is made of. */
const variablesIn = perUnit((unit, node) => {
  const found = new Set<Binding | undefined>();
  if (sizeOf(node) > MAX_CHECK) return found;
  const subject = node.type === "SwitchCase" && (unit.tree.userOf(node) as t.SwitchStatement);
  for (const each of unit.tree.inside(subject ? subject.discriminant : node)) {
    const reference = unit.variables.references.of.get(unit.elementAt(each) ?? each);
    const isCalled = reference && !reference.binding && isInvocation(unit.tree.userOf(each));
    if ((reference && !isCalled) || each.type === "ThisExpression") found.add(reference?.binding);
  }
  return found;
});

/** The same, and those that they are worked out from: `key`, for `if (isBad)`. */
const mentionsIn = perUnit((unit, node) => {
  const found = new Set(variablesIn(unit)(node));
  // A Set's iterator also visits what is added meanwhile.
  for (const binding of found) {
    const [given, other] = binding && found.size < 40 ? unit.givenTo(binding) : [];
    if (!given || other || "body" in given.node) continue;
    for (const each of variablesIn(unit)(given.node)) found.add(each);
  }
  return found;
});

function perUnit<Result>(
  compute: (unit: Unit, node: t.Node) => Result,
): (unit: Unit) => (node: t.Node) => Result {
  const known = new WeakMap<Unit, (node: t.Node) => Result>();
  return (unit) => {
    const answer = known.get(unit) ?? memoized((node: t.Node) => compute(unit, node));
    known.set(unit, answer);
    return answer;
  };
}
