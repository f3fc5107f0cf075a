/** Follows a value back to where it may come from. keys.ts and objects.ts say what ends a trace. */
import type * as t from "@babel/types";
import { type Binding, contains, isMember, type Member, unwrap } from "../../../babel-plugin/src";
import { UNKNOWN } from "./builtins";
import type { Handover } from "./calls";
import {
  below,
  ELEMENT,
  type Given,
  givenTo,
  isIndex,
  KEY,
  overlaps,
  type Parameter,
  type Path,
  WITHIN,
} from "./given";
import {
  type Application,
  applicationOf,
  type Invocation,
  isData,
  isFunction,
  isInvocation,
  ITERATES,
  nameOf,
  paramsOf,
  REDUCES,
} from "./nodes";
import type { Project } from "./project";
import { type Earlier, isOpen, type Premise, Reach } from "./reach";
import type { Place, Unit } from "./unit";

/** An expression that may hold what is traced, at `path`. */
export interface Lead extends Place {
  path: Path;
  /** The call whose result is being followed, so that a parameter leads back to that call alone. */
  frame?: Frame;
  /** The lead that this one was found from. */
  next?: Lead;
  length: number;
  /** The first lead of this function: where the value leaves it, or is written to. */
  exit?: t.Node;
  /** For a key, the object that it is looked up in, as this function spells it. */
  object?: t.Node;
  /** A key is decoded, trimmed or the like between here and its lookup. */
  isAltered?: boolean;
}

export interface Frame {
  call: Place<Invocation>;
  fn: Place;
  /** The lead that met the call. */
  lead: Lead;
  outer: Frame | undefined;
  /** The offsets of the calls, from the outermost in. */
  calls: unknown[];
}

const MAX_LENGTH = 40;
const MAX_PATH = 4;
/** How many writes, stores or results one step follows. */
const MAX_BRANCHES = 48;
/** A variable with more values is reused, as in minified code, and its order always counts. */
const MAX_UNORDERED = 4;
const MAX_FRAMES = 5;

/** These give one element of their list, and these a list with the same elements. */
const TAKES = /^(at|find|findLast|pop|shift)$/;
const KEEPS = /^(concat|filter|flat|reverse|slice|sort|splice|toReversed|toSorted|values)$/;
/** These give their argument, or a list of its elements. Most are compilers' helpers. */
const PASSES =
  /^(Object|freeze|from|resolve|_*(read|slicedToArray|toArray|toConsumableArray|spread\w*|_values|createForOfIteratorHelper\w*))$/;

export abstract class Trace {
  readonly reach: Reach;
  private readonly seen = new Map<t.Node, Set<string>>();
  private pending: Lead[] = [];
  private budget = 0;

  constructor(
    protected readonly project: Project,
    name?: string,
    /** A variable may hold all that it is ever given. */
    private readonly ignoresOrder = false,
  ) {
    this.reach = new Reach(project.definitions, name);
  }

  /** How many calls of one function are followed. */
  protected abstract readonly maxCallers: number;
  /** What to suppose of an expression that holds the value at its `path`. */
  protected abstract valueAt(lead: Lead): unknown;
  /** A lookup with a dynamic key. */
  protected abstract lookup(lead: Lead, node: Member): void;
  /** Anything that is not followed here: a literal, an operator, a call that is out of sight. */
  protected abstract end(lead: Lead): void;
  /** A parameter of a function that others may call, or that is handed to a call. */
  protected abstract outside(lead: Lead, handover?: Handover): void;

  /** The nearest leads come first. Returns whether all were followed. */
  protected run(first: Lead, budget: number, isDone = (): boolean => false): boolean {
    [this.pending, this.budget] = [[first], budget];
    for (const lead of this.pending) {
      if (!this.isFirst(lead, lead.exit?.start)) continue;
      if (this.budget-- === 0 || isDone()) return false;
      this.step(lead);
    }
    return true;
  }

  protected follow(
    from: Lead,
    node: t.Node | null | undefined,
    path = from.path,
    changes?: Partial<Lead>,
  ): void {
    if (!node || from.length > MAX_LENGTH) return;
    const isSpread = node.type === "SpreadElement";
    const whole = isSpread ? [ELEMENT, ...path] : path;
    this.pending.push({
      ...from,
      node: unwrap(isSpread ? node.argument : node),
      path: whole.length > MAX_PATH || whole.indexOf(KEY) > 1 ? [WITHIN] : whole,
      next: from,
      length: from.length + 1,
      ...changes,
    });
  }

  /** Goes on in another function. */
  protected jump(from: Lead, { unit, node }: Place, path: Path, changes?: Partial<Lead>): void {
    const object = unit === from.unit ? from.object : undefined;
    const frame = frameAround(from.frame, { unit, node });
    this.follow(from, node, path, {
      unit,
      frame,
      exit: unwrap(node),
      object,
      ...changes,
    });
  }

  private isFirst({ node, path, frame }: Lead, detail?: unknown): boolean {
    const state = `${path} ${detail} ${frame?.calls}`;
    const states = this.seen.get(node) ?? new Set();
    this.seen.set(node, states);
    return states.size < states.add(state).size;
  }

  protected step(lead: Lead): void {
    const { node, path } = lead;
    switch (node.type) {
      case "Identifier":
        return this.variable(lead, node);
      case "ThisExpression":
        this.receivers(lead);
        return this.fields(lead, lead.unit);
      case "ConditionalExpression":
        return [node.consequent, node.alternate].forEach((each) => this.follow(lead, each));
      case "LogicalExpression":
      case "AssignmentExpression":
        if (/^(\|\||\?\?)/.test(node.operator)) this.follow(lead, node.left);
        return /^(=|&&|\|\||\?\?)/.test(node.operator)
          ? this.follow(lead, node.right)
          : this.end(lead);
      case "SequenceExpression":
        return this.follow(lead, node.expressions.at(-1));
      case "AwaitExpression":
        return this.follow(lead, node.argument);
      case "ArrayExpression":
      case "ObjectExpression":
        return path.length > 0 ? this.contents(lead, node) : this.end(lead);
      default:
        if (isMember(node)) return this.member(lead, node);
        if (isInvocation(node)) return this.call(lead, node, applicationOf(node));
        return node.type.includes("Import") ? this.imported(lead) : this.end(lead);
    }
  }

  /** The object that a key is about to be looked up in. */
  protected lookupOf?(lead: Lead): Premise | undefined;

  protected earlier(lead: Lead, from = lead.node): Earlier {
    const subject: Premise = [lead.node, this.valueAt(lead)];
    return this.reach.before(lead.unit, from, subject, this.lookupOf?.(lead));
  }

  /** Whether the tests on the way to this expression let the value through. */
  protected isPossible(lead: Lead): boolean {
    return this.valueAt(lead) === UNKNOWN || isOpen(this.earlier(lead));
  }

  private variable(lead: Lead, node: t.Identifier): void {
    const { unit, path } = lead;
    const binding = unit.bindingOf(node);
    if (!binding) return node.name === "undefined" ? undefined : this.end(lead);
    const given = this.lastGiven(lead, binding);
    if (given.length === 0 || !this.canLeave(lead)) return;
    const fn = unit.tree.functionOf(node);
    // A closure may find what an earlier call of it has left.
    const isLocal = given !== unit.givenTo(binding) || fn === unit.variables.ownerOf(binding);
    this.stores(lead);
    if (path.length > 0 && given[0].node.type === "ArrayExpression") this.added(lead, binding);
    for (const { node, path: prefix, parameter } of given.slice(0, MAX_BRANCHES)) {
      const whole = prefix.includes(KEY) ? prefix : [...prefix, ...path];
      if (parameter) this.parameter({ ...lead, path: whole }, node as t.Function, parameter);
      else if (isLocal && unit.tree.functionOf(node) === fn) this.follow(lead, node, whole);
      else this.jump(lead, { unit, node }, whole);
    }
  }

  /** A test may come later, as in `const keys = path.split("."); check(path)`. */
  private canLeave(lead: Lead): boolean {
    const { unit, node, exit = node } = lead;
    const value = this.valueAt(lead);
    return (
      exit === node || value === UNKNOWN || this.reach.leadsTo(unit, node, exit, [[node, value]])
    );
  }

  /** What the variable may have been given last, on the ways that are open. */
  private lastGiven(lead: Lead, binding: Binding): Given[] {
    const { unit, node } = lead;
    const { tree, variables } = unit;
    const owner = variables.ownerOf(binding);
    if ((node as t.Identifier).name === "arguments" && isFunction(owner))
      return [{ node: owner, path: [], parameter: { index: 0, isRest: true, node } }];
    const all = unit.givenTo(binding);
    const isMade =
      all.length === 1 &&
      /^(Object|Array)Expression$/.test(all[0].node.type) &&
      lead.path.length === 0;
    if (
      isMade ||
      (all.length <= (this.ignoresOrder ? MAX_UNORDERED : 1) && this.valueAt(lead) === UNKNOWN)
    )
      return all;

    for (let from = node; ;) {
      const { targets, reachesStart, isCut } = this.earlier(lead, from);
      const fn = tree.functionOf(tree.userOf(from));
      if (isCut) return all;
      if (reachesStart && fn !== owner) {
        // A closure sees the tests around it, if the variable keeps its value.
        if (all.length > 1 || !fn.type.endsWith("FunctionExpression")) return all;
        from = fn;
        continue;
      }
      const isReached = reachesStart || targets.length > 0;
      const writes = [
        ...targets,
        ...(isReached && fn === owner ? unit.foreignWritesOf(binding).slice(0, MAX_BRANCHES) : []),
      ];
      const isInitial = (each: Given): boolean => all.length === 1 || !!each.parameter;
      const initial = reachesStart ? all.slice(0, MAX_BRANCHES).filter(isInitial) : [];
      const defaults = initial.some((it) => it.parameter)
        ? givenTo(tree, variables.writesOf(binding)[0].node)
        : initial;
      return [...defaults, ...writes.flatMap((each) => givenTo(tree, each))];
    }
  }

  /** What is put into this object or list elsewhere. */
  private stores(lead: Lead): boolean {
    const { unit, node, path } = lead;
    if (path.length === 0) return false;
    const stores = unit
      .storesIn(node)
      .slice(0, 8 * MAX_BRANCHES)
      .filter(({ part }) => overlaps(part, path[0]));
    for (const { value } of stores.slice(0, MAX_BRANCHES))
      this.jump(lead, { unit, node: value }, below(path));
    return stores.length > 0;
  }

  /** What the functions that this list is handed to put into it. */
  private added(lead: Lead, list: Binding): void {
    const { unit, path, frame: outer } = lead;
    if (!overlaps(ELEMENT, path[0])) return;
    for (const { node } of unit.variables.readsOf(list).slice(0, MAX_BRANCHES)) {
      const call = unit.tree.userOf(node);
      if (!isInvocation(call)) continue;
      const { callee, args } = applicationOf(call);
      const [fn, other] = this.project.definitions.functionsOf(unit, callee);
      const param = fn && !other && paramsOf(fn.node)[args.indexOf(node)];
      const calls = [...(outer?.calls ?? []), call.start];
      if (!param || calls.length > MAX_FRAMES) continue;
      const frame = { call: { unit, node: call }, fn, lead, outer, calls };
      for (const { part, value } of fn.unit.storesIn(param).slice(0, MAX_BRANCHES))
        if (part === ELEMENT)
          this.jump(lead, { unit: fn.unit, node: value }, below(path), { frame });
    }
  }

  /** The `this` that a function gets from `fn.call(object)`, or from `each(list, fn, object)`. */
  private receivers(lead: Lead): void {
    const { calls } = this.project;
    const fn = lead.unit.tree.functionOf(lead.node);
    for (const { unit, node } of calls.callersOf(lead.unit, fn).slice(0, MAX_BRANCHES)) {
      const { receiver } = applicationOf(node);
      if (receiver && receiver === node.arguments[0])
        this.jump(lead, { unit, node: receiver }, lead.path);
    }
    for (const { unit, node, index } of calls.handoversOf(fn).slice(0, MAX_BRANCHES)) {
      const next = applicationOf(node).args[index + 1];
      if (next) this.jump(lead, { unit, node: next }, lead.path);
    }
  }

  /** A property of `this`, or of an instance that `unit` defines. */
  private fields(lead: Lead, unit: Unit): void {
    if (lead.node.type === "ThisExpression" && this.stores(lead)) return;
    const values = unit.named.get(lead.path[0]) ?? [];
    for (const node of values.slice(0, MAX_BRANCHES))
      this.jump(lead, { unit, node }, below(lead.path));
    if (values.length === 0) this.end(lead);
  }

  private contents(lead: Lead, node: t.ArrayExpression | t.ObjectExpression): void {
    const [wanted] = lead.path;
    const parts: (t.Node | null)[] = "elements" in node ? node.elements : node.properties;
    parts.slice(0, 4 * MAX_BRANCHES).forEach((each, index) => {
      if (each?.type === "SpreadElement") return this.follow(lead, each.argument);
      if (each?.type !== "ObjectProperty")
        return overlaps(`${index}`, wanted) ? this.follow(lead, each, below(lead.path)) : undefined;
      if (each.computed && overlaps(KEY, wanted)) this.follow(lead, each.key, below(lead.path));
      if (overlaps(nameOf(each) ?? ELEMENT, wanted))
        this.follow(lead, each.value, below(lead.path));
    });
  }

  private member(lead: Lead, node: Member): void {
    const name = nameOf(node);
    if (name === undefined) {
      this.stores(lead);
      return this.lookup(lead, node);
    }
    if (name === "length" || !this.isPossible(lead)) return;
    this.stores(lead);
    this.follow(lead, node.object, [name, ...lead.path]);
  }

  private imported(lead: Lead): void {
    const { definitions, modules } = this.project;
    const found = definitions.of(lead.unit, lead.node);
    for (const place of found) {
      const { unit, node } = place;
      const named = node.type === "Program" && modules.exportsOf(unit).get(lead.path[0]);
      if (named) for (const each of named) this.jump(lead, { unit, node: each }, below(lead.path));
      else for (const each of definitions.whole(place)) this.jump(lead, each, lead.path);
    }
    if (found.length === 0) this.end(lead);
  }

  protected call(lead: Lead, node: Invocation, application: Application): void {
    const { callee, name, receiver, args } = application;
    const { unit, path } = lead;
    if (name === "require") return this.imported(lead);
    // What compilers make of `for...of`.
    if (receiver && /^(n|next)$/.test(name) && path[0] === "value")
      return this.follow(lead, receiver, [ELEMENT, ...below(path)]);
    if (isMember(callee) && callee.computed && nameOf(callee.property) === "iterator")
      return this.follow(lead, receiver);
    if (PASSES.test(name) && args.length > 0) {
      const copies = name.includes("spread") ? args : args.slice(0, 1);
      if (name === "Object" || name === "freeze" || path.length > 0)
        return copies.forEach((each) => this.follow(lead, each));
    }
    const functions = this.project.definitions.functionsOf(unit, callee);
    if (node.type === "NewExpression")
      return functions.length > 0 && path.length > 0
        ? this.fields(lead, functions[0].unit)
        : this.end(lead);
    if (REDUCES.test(name) && this.reduced(lead, { unit, node })) return;
    if (functions.length > 0) return functions.forEach((fn) => this.results(lead, fn, path, node));

    if (name === "assign" && args.length > 0)
      return (path.length > 0 ? args : args.slice(0, 1)).forEach((each) => this.follow(lead, each));
    if (receiver && TAKES.test(name)) return this.follow(lead, receiver, [ELEMENT, ...path]);
    if (path.length === 0 || !receiver) return this.end(lead);
    if (unit.variables.references.isGlobal(receiver, "Object"))
      return this.listed(lead, name, args[0]);
    const mappers =
      name === "map" && args[0] ? this.project.definitions.functionsOf(unit, args[0]) : [];
    if (mappers.length > 0) return mappers.forEach((fn) => this.results(lead, fn, below(path)));
    if (!KEEPS.test(name)) return this.end(lead);
    const loose = isIndex(path[0]) ? [ELEMENT, ...below(path)] : path;
    this.follow(lead, receiver, loose);
    for (const each of name === "concat" ? args : []) {
      this.follow(lead, each, loose);
      this.follow(lead, each, below(path));
    }
  }

  /** `Object.keys(object)` and its kind. */
  private listed(lead: Lead, method: string, object: t.Node | undefined): void {
    const inner = below(lead.path);
    if (method === "keys" || method === "getOwnPropertyNames")
      return this.follow(lead, object, [KEY]);
    if (method === "values") return this.follow(lead, object, [ELEMENT, ...inner]);
    if (method !== "entries") return method === "create" ? undefined : this.end(lead);
    if (inner[0] !== "1") this.follow(lead, object, [KEY]);
    if (inner[0] !== "0") this.follow(lead, object, [ELEMENT, ...below(inner)]);
  }

  private results(lead: Lead, fn: Place<t.Function>, path: Path, call?: Invocation): void {
    const { unit, frame: outer } = lead;
    const calls = [...(outer?.calls ?? []), call?.start];
    // A second turn of a recursion gives nothing that the first does not.
    if (call && outer?.call.node === call) return;
    if (calls.length > MAX_FRAMES || fn.node.generator) return this.end(lead);
    const frame = call
      ? { call: { unit, node: call }, fn, lead, outer, calls }
      : frameAround(outer, fn);
    for (const node of fn.unit.returnsOf(fn.node).slice(0, MAX_BRANCHES))
      if (node.type !== "ReturnStatement")
        this.jump(lead, { unit: fn.unit, node }, path, { frame });
  }

  /** The accumulator of a `reduce`, which is also its result. */
  private reduced(lead: Lead, { unit, node }: Place<Invocation>): boolean {
    const { args } = applicationOf(node);
    const callbacks = args
      .slice(0, 2)
      .map((each) => this.project.definitions.functionsOf(unit, each));
    const at = callbacks.findIndex((each) => each.length > 0);
    if (at === -1) return false;
    for (const fn of callbacks[at]) this.results(lead, fn, lead.path);
    if (args[at + 1]) this.jump(lead, { unit, node: args[at + 1] }, lead.path);
    return true;
  }

  private parameter(lead: Lead, fn: t.Function, parameter: Parameter): void {
    const frame = frameAround(lead.frame, { unit: lead.unit, node: fn });
    if (frame?.fn.node === fn) return this.argument(lead, frame.call, fn, parameter, frame);
    const declared = { ...lead, node: parameter.node, frame, next: lead };
    if (!this.isFirst(declared, "parameter")) return;
    const { calls } = this.project;
    const handovers = calls.handoversOf(fn).slice(0, MAX_BRANCHES);
    const isIterated = handovers.some(followsData);
    if (isIterated && handovers.length === 1 && this.isWithheld(lead, fn, parameter)) return;
    for (const handover of handovers) this.callback(declared, handover, parameter.index);
    // What `each(object, fn)` gives to `fn` is better told from `object` than from all calls of `each`.
    const callers = isIterated ? [] : calls.callersOf(lead.unit, fn).slice(0, this.maxCallers);
    for (const call of callers) this.argument(declared, call, fn, parameter, undefined);
    // Each caller of a much-used helper gets a few steps of its own.
    if (callers.length > MAX_BRANCHES / 2 && lead.length < 3) this.budget += 6 * callers.length;
    if (calls.isOpen(lead.unit, fn)) this.outside(declared);
  }

  /** Whether the package's own `each` never calls `fn` with the value. */
  private isWithheld({ unit, path }: Lead, fn: t.Function, { index }: Parameter): boolean {
    const callers = path.length === 0 ? this.project.calls.callersOf(unit, fn) : [];
    const withholds = (call: Place<Invocation>): boolean => {
      const argument = applicationOf(call.node).args[index];
      return argument?.type === "Identifier" && !this.isPossible(leadAt(call.unit, argument));
    };
    return callers.length > 0 && callers.length <= MAX_BRANCHES && callers.every(withholds);
  }

  private callback(lead: Lead, handover: Handover, index: number): void {
    const { unit, node } = handover;
    const { name, receiver } = applicationOf(node);
    const reduces = REDUCES.test(name);
    if (reduces && index === 0) return void this.reduced(lead, handover);
    if (!receiver || handover.index > 0 || !(reduces || ITERATES.test(name)))
      return this.outside(lead, handover);
    const position = index - Number(reduces);
    if (position !== 1)
      this.jump(
        lead,
        { unit, node: receiver },
        position === 0 ? [ELEMENT, ...lead.path] : lead.path,
      );
  }

  private argument(
    lead: Lead,
    call: Place<Invocation>,
    fn: t.Function,
    { index, isRest }: Parameter,
    frame: Frame | undefined,
  ): void {
    const { args } = applicationOf(call.node);
    const { unit, object, path } = lead;
    if (isRest && path.length === 0) return;
    const position = isRest ? (isIndex(path[0]) ? index + Number(path[0]) : undefined) : index;
    const spread = args.findIndex(({ type }) => type === "SpreadElement");
    const isPlaced = position !== undefined && (spread === -1 || spread > position);
    const candidates = isPlaced
      ? args.slice(position, position + 1)
      : args.slice(spread === -1 ? index : Math.min(index, spread));
    // The object keeps its meaning if it is a parameter too.
    const binding = object && unit.bindingOf(object);
    const given =
      binding && unit.givenTo(binding).find((it) => it.node === fn && it.path.length === 0);
    const outer = given?.parameter && args[given.parameter.index];
    const changes = {
      ...(frame && {
        frame: frame.outer,
        object: object && frame.lead.object,
        exit: frame.lead.exit,
      }),
      ...(given && { object: outer && unwrap(outer) }),
    };
    for (const node of candidates)
      this.jump(lead, { unit: call.unit, node }, isRest ? below(path) : path, changes);
  }
}

/** The innermost of these calls whose function has the node inside it. */
function frameAround(innermost: Frame | undefined, { unit, node }: Place): Frame | undefined {
  let frame = innermost;
  while (frame && !(frame.fn.unit === unit && contains(frame.fn.node, node))) frame = frame.outer;
  return frame;
}

function followsData({ node, index }: Handover): boolean {
  const { args } = applicationOf(node);
  return index > 0 && isData(args[0]) && isFunction(unwrap(args[index]));
}

export function leadAt(unit: Unit, node: t.Node, more?: Partial<Lead>): Lead {
  return { unit, node: unwrap(node), path: [], length: 0, exit: unwrap(node), ...more };
}
