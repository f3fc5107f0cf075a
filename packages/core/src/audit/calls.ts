/** Who calls each function of a package, and to which calls it is handed. */
import type * as t from "@babel/types";
import { calleeName, contains, isMember, memoized, unwrap } from "../../../babel-plugin/src";
import type { Definitions } from "./definitions";
import { moduleName, type Modules } from "./modules";
import { append, applicationOf, type Invocation, isFunction, isInvocation, nameOf } from "./nodes";
import type { Place, Unit } from "./unit";

export interface Handover extends Place<Invocation> {
  /** Which argument the function is. */
  index: number;
}

/** How many calls of a function say what its parameters may be. */
const MAX_CALLERS = 8;

export class Calls {
  private readonly callers = new Map<t.Node, Place<Invocation>[]>();
  /** By name, the calls of methods that nobody has asked for yet. Most never are. */
  private readonly waiting = new Map<string, Place<Invocation>[]>();
  private readonly asked = new Set<t.Node>();
  private readonly handovers = new Map<t.Node, Handover[]>();

  /** A function may arrive as a parameter, so the calls that are known first lead to more. */
  constructor(
    modules: Modules,
    private readonly definitions: Definitions,
  ) {
    const calls = modules.all().flatMap((unit) => unit.calls.map((node) => ({ unit, node })));
    const open = calls.filter((call) => {
      this.noteHandovers(call);
      const { callee, name } = applicationOf(call.node);
      if (!isMember(callee) || !name) return !this.noteCall(call) && mayCallParameter(call);
      append(this.waiting, name, call);
      return false;
    });
    definitions.followParameters(({ node }, index) =>
      (this.callers.get(node) ?? []).slice(0, MAX_CALLERS).flatMap(({ unit, node }) => {
        const argument = applicationOf(node).args[index];
        return argument ? { unit, node: argument } : [];
      }),
    );
    for (const call of open) this.noteCall(call);
  }

  private noteCall(call: Place<Invocation>): boolean {
    const functions = this.definitions.functionsOf(call.unit, applicationOf(call.node).callee);
    for (const { node } of functions) append(this.callers, node, call);
    return functions.length > 0;
  }

  private noteHandovers({ unit, node }: Place<Invocation>): void {
    applicationOf(node).args.forEach((wrapped, index) => {
      const argument = unwrap(wrapped);
      const isMethod = isMember(argument) && argument.object.type === "ThisExpression";
      const isBound = isInvocation(argument) && nameOf(argument.callee) === "bind";
      if (!isFunction(argument) && !isMethod && !isBound && !mayNameFunction(unit, argument))
        return;
      for (const fn of this.definitions.of(unit, argument))
        if (isFunction(fn.node)) append(this.handovers, fn.node, { unit, node, index });
    });
  }

  callersOf(unit: Unit, fn: t.Node): Place<Invocation>[] {
    for (const name of this.asked.has(fn) ? [] : namesOf(unit, fn)) {
      const calls = this.waiting.get(name) ?? [];
      this.waiting.delete(name);
      for (const call of calls) this.noteCall(call);
    }
    this.asked.add(fn);
    return this.callers.get(fn) ?? [];
  }

  handoversOf(fn: t.Node): Handover[] {
    return this.handovers.get(fn) ?? [];
  }

  /** Whether code that is out of sight may call it with anything. */
  isOpen(unit: Unit, fn: t.Function): boolean {
    return this.openIn(unit)(fn);
  }

  private readonly openIn = memoized((unit: Unit) =>
    memoized((fn: t.Function): boolean => {
      const { tree, variables } = unit;
      const holder = fn.type === "FunctionDeclaration" ? fn : tree.userOf(fn);
      if (isInvocation(holder) || tree.isCalled(holder)) return false;
      const name = variableOf(holder);
      const binding = name && unit.bindingOf(name);
      if (!binding || tree.userOf(holder).type.startsWith("Export")) return true;
      const isUsed = (each: Place): boolean => each.unit !== unit || !contains(fn, each.node);
      if (![...this.callersOf(unit, fn), ...this.handoversOf(fn)].some(isUsed)) return true;
      if (binding.scope === variables.references.top && !variables.isTopPrivate) return true;
      return (
        variables.isExported(binding) ||
        variables.readsOf(binding).some(({ node }) => node !== name && !isOnlyCalled(unit, node))
      );
    }),
  );
}

/** What a declaration or an assignment gives its value to. */
const variableOf = (holder: t.Node): t.Node | null | undefined =>
  "id" in holder ? holder.id : "left" in holder ? holder.left : undefined;

/** The properties and exports that may hold a function. */
function namesOf(unit: Unit, fn: t.Node): string[] {
  const { tree } = unit;
  const namesAt = (node: t.Node): (string | undefined)[] => {
    const user = tree.userOf(node);
    if (user.type === "AssignmentExpression") return [nameOf(user.left), ...namesAt(user)];
    if (user.type === "ExportSpecifier") return [moduleName(user.exported)];
    // Babel's `{ key: "set", value: fn }` has the name beside it.
    const [first] = user.type === "ObjectProperty" ? tree.childrenOf(tree.userOf(user)) : [];
    const key =
      first?.type === "ObjectProperty" && first.value.type === "StringLiteral"
        ? first.value.value
        : undefined;
    return [nameOf(user), key];
  };
  const holder = fn.type === "FunctionDeclaration" ? fn : tree.userOf(fn);
  const id = variableOf(holder.type === "ClassBody" ? tree.userOf(holder) : holder);
  const uses = (id && unit.bindingOf(id)?.uses) ?? [];
  const all = [
    nameOf(fn),
    id && calleeName(id),
    "default",
    ...[fn, ...uses.map(({ node }) => node)].flatMap(namesAt),
  ];
  return all.filter((name) => typeof name === "string");
}

function mayCallParameter({ unit, node }: Place<Invocation>): boolean {
  const { callee } = applicationOf(node);
  return callee.type === "Identifier" && unit.bindingOf(callee) !== undefined;
}

function mayNameFunction(unit: Unit, node: t.Node): boolean {
  const binding = unit.bindingOf(node);
  const [given] = binding && binding.kind !== "param" ? unit.givenTo(binding) : [];
  return !!given && (isFunction(given.node) || binding?.scope.depth === 0);
}

/** Whether this use of a function's name calls it, or hands it to a method such as `forEach`. */
function isOnlyCalled({ tree }: Unit, name: t.Node): boolean {
  const user = tree.userOf(name);
  if (isMember(user)) return nameOf(user) !== "bind";
  if (!isInvocation(user)) return false;
  const { callee, receiver, args } = applicationOf(user);
  return callee === name || (receiver !== undefined && args[0] === name);
}
