/**
 * Works out an expression, given what is supposed of a few others. It follows calls into the
 * package's own helpers by reading them, for a fixed number of steps.
 */
import type * as t from "@babel/types";
import {
  type Binding,
  calleeName,
  isMember,
  type Member,
  rootOf,
  unwrap,
} from "../../../babel-plugin/src";
import {
  applyBuiltin,
  construct,
  DATA,
  GLOBALS,
  guessFromName,
  HOLDER,
  isKnown,
  KEY_CHECK,
  lists,
  NEAR_KEY,
  operate,
  propertyOf,
  regExpOf,
  singlesOut,
  UNKNOWN,
} from "./builtins";
import type { Definitions } from "./definitions";
import { Execution } from "./execute";
import {
  applicationOf,
  type Invocation,
  isFunction,
  isInvocation,
  nameOf,
  paramsOf,
  sizeOf,
} from "./nodes";
import type { Place, Unit } from "./unit";

export interface Supposition {
  unit: Unit;
  /** By `identityOf`. */
  values: Map<string, unknown>;

  /** The key that is supposed, if any. */
  name: string | undefined;
}

type Locals = Map<Binding, unknown>;

const MAX_STEPS = 400;
const MAX_DEPTH = 60;
const MAX_CALLS = 4;
const MAX_ELEMENTS = 100;
/** A longer function is no mere check. In characters. */
const MAX_HELPER = 2500;
const ITERATORS = /^(every|filter|find|findIndex|forEach|map|some)$/;
/** What these give still has the key in it. */
const KEEPERS = /^(concat|flat|from|join|keys|slice|split|String|toLowerCase|toString|trim)$/;

/** The result of a call that never returns. */
export const THROWS = Symbol("throws");

/** Stands for a function of the package. */
class Closure {
  constructor(readonly place: Place<t.Function>) {}
}

export class Evaluation {
  /** What was taken for the key may be another part of its path, or not yet decoded. */
  isLoose = false;
  /** The code itself, and no helper, has asked whether the data owns the key. */
  hasOwnTest = false;
  private isSpelt = false;
  private isCompared = false;
  private isTrusted = false;
  /** A `throw` was within reach, or a flag that is set once the key is singled out. */
  mayRefuse = false;
  locals: Locals = new Map();
  private steps = MAX_STEPS;
  private depth = 0;
  private calls = 0;

  constructor(
    private readonly definitions: Definitions,
    readonly supposed: Supposition,
  ) {}

  /** The code has singled the key out: it has compared it with its name, or the like. */
  get isNamed(): boolean {
    return this.isTrusted || (this.isSpelt && this.isCompared);
  }

  /** In a loop over a path, the turn that matters is the one with the key. */
  turn(): unknown {
    this.isLoose = true;
    return this.supposed.name;
  }

  private spell(text: string): string {
    const { name } = this.supposed;
    this.isSpelt ||= name !== undefined && text.includes(name);
    return text;
  }

  /** Takes one step, if any is left. */
  spend(): boolean {
    return this.steps-- > 0;
  }

  /** Nothing if it could be either. */
  truthOf(unit: Unit, node: t.Node): boolean | undefined {
    return truth(this.of(unit, node));
  }

  of(unit: Unit, wrapped: t.Node): unknown {
    if (!this.spend() || this.depth > MAX_DEPTH) return UNKNOWN;
    const node = unwrap(wrapped);
    const { supposed } = this;
    const local = node.type === "Identifier" && unit.bindingOf(node);
    if (local && this.locals.has(local)) return this.locals.get(local);
    const isThis = node.type === "ThisExpression" && this.calls === 0;
    if (unit === supposed.unit && (node.type === "Identifier" || isMember(node) || isThis)) {
      const identity = unit.identityOf(node);
      const value = supposed.values.get(identity);
      if (supposed.values.has(identity)) return value === NEAR_KEY ? this.turn() : value;
    }
    this.depth++;
    const value = this.compute(unit, node);
    this.depth--;
    return value === THROWS && this.depth > 0 ? UNKNOWN : value;
  }

  private compute(unit: Unit, node: t.Node): unknown {
    switch (node.type) {
      case "StringLiteral":
        return this.spell(node.value);
      case "NumericLiteral":
      case "BooleanLiteral":
        return node.value;
      case "NullLiteral":
        return null;
      case "RegExpLiteral":
        return regExpOf(node.pattern, node.flags);
      case "TemplateLiteral":
        return node.quasis.reduce<unknown>((text, { value }, index) => {
          const part = node.expressions[index] ? this.of(unit, node.expressions[index]) : "";
          return part === HOLDER
            ? part
            : this.binary("+", this.binary("+", text, this.spell(value.raw)), part);
        }, "");
      case "ArrayExpression": {
        const list = node.elements.slice(0, MAX_ELEMENTS + 1).flatMap((each) => {
          const value =
            each &&
            this.of(
              unit,
              "argument" in each && each.type === "SpreadElement" ? each.argument : each,
            );
          return each?.type === "SpreadElement" ? value : [value];
        });
        return list.includes(HOLDER)
          ? HOLDER
          : list.every(isKnown) && list.length > 0 && list.length <= MAX_ELEMENTS
            ? list
            : UNKNOWN;
      }
      case "ObjectExpression":
        return this.table(unit, node);
      case "Identifier":
        return this.variable(unit, node);
      case "UnaryExpression": {
        const operand = this.of(unit, node.argument);
        if (node.operator === "void") return undefined;
        return operate(node.operator, operand instanceof Closure ? Function : operand);
      }
      case "BinaryExpression":
        return this.binary(node.operator, this.of(unit, node.left), this.of(unit, node.right));
      case "SwitchCase": {
        const { discriminant } = unit.tree.userOf(node) as t.SwitchStatement;
        return this.binary("===", this.of(unit, discriminant), this.of(unit, node.test ?? node));
      }
      case "LogicalExpression":
        return this.logical(unit, node);
      case "ConditionalExpression": {
        const test = this.truthOf(unit, node.test);
        if (test !== undefined) return this.of(unit, test ? node.consequent : node.alternate);
        return either([this.of(unit, node.consequent), this.of(unit, node.alternate)]);
      }
      case "SequenceExpression":
        return node.expressions.map((each) => this.of(unit, each)).at(-1);
      case "AssignmentExpression": {
        // A test such as `(key = keys[i]) !== name` is about what it assigns.
        if (this.calls === 0 && this.supposed.values.has(unit.identityOf(node.left)))
          return this.of(unit, node.left);
        const value = this.of(unit, node.right);
        this.mayRefuse ||= this.isNamed && typeof value === "boolean";
        return this.assign(unit, node.left, node.operator === "=" ? value : UNKNOWN);
      }
      case "UpdateExpression": {
        const old = this.of(unit, node.argument);
        const value = this.assign(unit, node.argument, operate(node.operator[0], old, 1));
        return node.prefix ? value : old;
      }
      default:
        if (isFunction(node)) return new Closure({ unit, node });
        if (isMember(node)) return this.member(unit, node);
        return isInvocation(node) ? this.call(unit, node) : UNKNOWN;
    }
  }

  assign(unit: Unit, target: t.Node, value: unknown): unknown {
    if (target.type === "ArrayPattern" && Array.isArray(value))
      target.elements.forEach((each, at) => each && this.assign(unit, each, value[at] ?? UNKNOWN));
    const binding = unit.bindingOf(target.type === "AssignmentPattern" ? target.left : target);
    if (binding) this.locals.set(binding, value);
    return value;
  }

  private table(unit: Unit, { properties }: t.ObjectExpression): unknown {
    const table = {};
    for (const each of properties) {
      if (each.type === "SpreadElement" || !this.spend()) return UNKNOWN;
      const name = nameOf(each) ?? this.of(unit, each.key);
      const value = each.type === "ObjectProperty" ? each.value : each;
      if (typeof name !== "string") return UNKNOWN;
      this.spell(name);
      if (name === "__proto__" && value.type === "NullLiteral") Object.setPrototypeOf(table, null);
      else
        Object.defineProperty(table, name, {
          value: "value" in value ? value.value : UNKNOWN,
          configurable: true,
        });
    }
    return table;
  }

  private variable(unit: Unit, node: t.Identifier): unknown {
    const binding = unit.bindingOf(node);
    if (!binding) return GLOBALS.has(node.name) ? GLOBALS.get(node.name) : UNKNOWN;
    const [given, other] = unit.givenTo(binding);
    if (!given) return node.name === "undefined" ? undefined : UNKNOWN;
    if (other || given.parameter) return UNKNOWN;
    if (given.path.length > 0) {
      const whole = this.of(unit, given.node);
      if (whole === HOLDER) return given.path[0].startsWith("<") ? this.turn() : UNKNOWN;
      return isKnown(whole) && typeof whole === "function"
        ? given.path.reduce(propertyOf, whole)
        : this.constant(unit, node);
    }
    if (given.node.type.includes("Import")) return this.constant(unit, node);
    const value = this.of(unit, given.node);
    if (value === UNKNOWN && given.node.type === "NewExpression") return this.filled(unit, node);
    // After `var found; if (a) found = true`, it may still be undefined.
    const isFlag =
      unit.tree.userOf(given.node).type === "AssignmentExpression" &&
      /Literal$/.test(given.node.type);
    return isFlag && typeof value !== "object" ? UNKNOWN : value;
  }

  /** `const names = new Set(); names.add("a")`. */
  private filled(unit: Unit, node: t.Node): unknown {
    const values = unit
      .storesIn(node)
      .slice(0, 20)
      .map(({ value }) => value);
    const texts = values.flatMap((each) =>
      each.type === "StringLiteral" ? this.spell(each.value) : [],
    );
    return texts.length === values.length ? construct(Set, [texts]) : UNKNOWN;
  }

  /** What an import or a property holds. A flag or a count is too likely to change. */
  private constant(unit: Unit, node: t.Node): unknown {
    const [only, other] = this.definitions
      .of(unit, node)
      .flatMap((it) => this.definitions.whole(it));
    if (!only || other || only.node === node) return UNKNOWN;
    const value = this.of(only.unit, only.node);
    return value && /^(object|function|string)$/.test(typeof value) ? value : UNKNOWN;
  }

  private member(unit: Unit, node: Member): unknown {
    const object = this.of(unit, node.object);
    const fixed = nameOf(node);
    if (fixed === undefined) {
      const isTurn = /^(Identifier|UpdateExpression)$/.test(unwrap(node.property).type);
      const key = this.of(unit, node.property);
      if (object === HOLDER) return isTurn && typeof key !== "string" ? this.turn() : UNKNOWN;
      this.note(object, [key]);
      return propertyOf(object, key);
    }
    const value = propertyOf(object, fixed);
    const isLiteral =
      Object.getPrototypeOf(object ?? 0) === Object.prototype && typeof object === "object";
    const mayHaveChanged = isLiteral && object !== Reflect && !(fixed in Object.prototype);
    if (isKnown(object) && !mayHaveChanged && !(object instanceof Closure)) return value;
    // What a parameter holds is not for the package to say.
    const root = unit.bindingOf(rootOf(node));
    return object === HOLDER || root?.kind === "param" ? UNKNOWN : this.constant(unit, node);
  }

  private binary(operator: string, left: unknown, right: unknown): unknown {
    const { name } = this.supposed;
    if (name !== undefined && left === name && right === name) this.isCompared = true;
    if (operator === "in") this.note(right, [left]);
    if (operator === "+" && (left === HOLDER || right === HOLDER)) return HOLDER;
    // A prototype is an instance of no class.
    if (operator === "instanceof" && left === Object.prototype) return false;
    return operate(operator, left, right instanceof Closure ? UNKNOWN : right);
  }

  private logical(unit: Unit, { operator, left, right }: t.LogicalExpression): unknown {
    const first = this.of(unit, left);
    if (operator === "??") return first == null ? this.of(unit, right) : first;
    const stopsAt = operator === "||";
    if (truth(first) === stopsAt) return first;
    const second = this.of(unit, right);
    if (truth(first) !== undefined) return second;
    return typeof second !== "object" && truth(second) === stopsAt ? stopsAt : UNKNOWN;
  }

  /** Notes a question about the key that is put to a list, a table, a pattern or a text which names it. */
  note(subject: unknown, others: unknown[]): void {
    const { name } = this.supposed;
    if (name === undefined) return;
    const isKey = (value: unknown): boolean => value === name || value === HOLDER;
    const [key, questions] = isKey(subject) ? [subject, others] : [others.find(isKey), [subject]];
    if (key === undefined) return;
    this.isTrusted ||= questions.some((each) => each instanceof RegExp && singlesOut(each, name));
    // A list of names says nothing of a whole path.
    const isAsked = (each: unknown): boolean =>
      (key === name || typeof each === "string") && lists(each, name);
    this.isCompared ||= questions.some(isAsked);
  }

  private call(unit: Unit, node: Invocation): unknown {
    const { callee, name, receiver, args: given } = applicationOf(node);
    if (name === "require") return this.constant(unit, node);
    const args = given.map((each) => this.of(unit, each));
    if (node.type === "NewExpression") return construct(this.of(unit, callee), args);
    const self = receiver && this.of(unit, receiver);
    if ([self ?? UNKNOWN, ...args].every((each) => each === UNKNOWN)) return UNKNOWN;
    const tested = unit.ownTests.testedBy(node)?.map((each) => this.of(unit, each));
    if (tested) {
      this.note(tested[0], tested.slice(1));
      this.hasOwnTest ||=
        this.calls === 0 && tested[0] === DATA && tested[1] === this.supposed.name;
      return applyBuiltin(Object.hasOwn, undefined, tested);
    }

    this.note(self, args);
    if (args.length > 1) this.note(args[0], args.slice(1));
    const isList = self === HOLDER || Array.isArray(self);
    if (isList && ITERATORS.test(name)) return this.iterate(name, self, args[0]);
    if (KEEPERS.test(name) && (self === HOLDER || args[0] === HOLDER)) return HOLDER;
    const fn = this.of(unit, callee);
    if (typeof fn === "function") return applyBuiltin(fn, self, args);
    const owner = receiver && calleeName(receiver);
    if (/^(assert|invariant)$/.test(name === "ok" ? `${owner}` : name)) return this.assert(args[0]);
    const isGivenKey = args.some(
      (each) => each === HOLDER || (each && each === this.supposed.name),
    );
    // A helper is only read for the key, for what that leads to, or for the nothing that replaces it.
    if (!isGivenKey && ![Object.prototype, Object, undefined].some((it) => args.includes(it)))
      return UNKNOWN;

    const candidates =
      fn instanceof Closure ? [fn.place] : this.definitions.functionsOf(unit, callee);
    const results =
      candidates.length > 2 ? [] : candidates.map((each) => this.apply(new Closure(each), args));
    if (results.length > 0 && either(results) !== UNKNOWN) return either(results);

    if (candidates.length === 0 && isGivenKey && KEY_CHECK.test(name))
      this.isTrusted = this.mayRefuse = true;
    return guessFromName(owner === "is" ? `is${name}` : name, args);
  }

  private assert(condition: unknown): unknown {
    this.mayRefuse ||= truth(condition) !== true;
    return truth(condition) === false ? THROWS : UNKNOWN;
  }

  private iterate(method: string, list: unknown, callback: unknown): unknown {
    const items = Array.isArray(list) ? list : [this.supposed.name];
    const results = items.map((item) => truth(this.apply(callback, [item, UNKNOWN, list])));
    const isWhole = list !== HOLDER && !results.includes(undefined);
    if (method === "some") return results.includes(true) || (isWhole ? false : UNKNOWN);
    if (method === "every") return !results.includes(false) && (isWhole || UNKNOWN);
    return method === "map" && list === HOLDER ? HOLDER : UNKNOWN;
  }

  apply(fn: unknown, args: unknown[]): unknown {
    if (!(fn instanceof Closure)) return applyBuiltin(fn, undefined, args);
    const { unit, node } = fn.place;
    if (this.calls >= MAX_CALLS || sizeOf(node) > MAX_HELPER) return UNKNOWN;
    const outer = this.locals;
    this.locals = new Map(outer);
    this.calls++;
    paramsOf(node).forEach((param, index) =>
      this.assign(unit, param, index < args.length ? args[index] : UNKNOWN),
    );
    const results = new Execution(this, unit).resultsOf(node.body);
    this.calls--;
    this.locals = outer;
    return results.length === 0 ? THROWS : either(results);
  }
}

function truth(value: unknown): boolean | undefined {
  return isKnown(value) && value !== THROWS ? Boolean(value) : undefined;
}

/** One value that stands for all of these, as far as a test can tell. */
function either(values: unknown[]): unknown {
  if (values.every((each) => each === values[0])) return values[0];
  return values.every((each) => truth(each) === false) ? false : UNKNOWN;
}
