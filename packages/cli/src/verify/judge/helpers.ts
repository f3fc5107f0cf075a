/** Works out which calls of a script go to ownkey's helpers, in it or in another chunk. */
import { GLOBAL_PREFIX, RUNTIME } from "../../../../core/src";
import { Likeness, runtimeHelpers } from "./likeness";
import {
  isFunction,
  keyOf,
  nameOf,
  type Node,
  resultsOf,
  textOf,
  valuesOf,
  variableOf,
  walk,
} from "./tree";

/** What a helper guards. One that "hides" is the rule inside `isIn`. Report mode's are "other". */
export type Role = "lookup" | "loop" | "in" | "hides" | "ref" | "other";

export interface Callee {
  role: Role;
  /** Only its name says so. */
  isByName: boolean;
}

const UNDEFINED = (["lookup", "loop", "in"] as const).map((role) => ({ role, isByName: true }));

const roles = new WeakMap<Node, Role | undefined>();
const helperCode = new WeakSet<Node>();

/** False only for code that has no helper, and does not load them from outside the build. */
export const mayOfferHelpers = (code: string): boolean =>
  /\[native|ive code\]/.test(code) || code.includes(RUNTIME);

/** The types of node that can hand a function to other modules. */
export const OFFERING = new Set([
  ...["Property", "AssignmentExpression", "ArrayExpression", "CallExpression"],
  ...["ExportSpecifier", "FunctionDeclaration"],
]);

/** The helpers, by the names under which chunks offer them. Bundlers shorten these, so they clash. */
export class Offers {
  private readonly roles = new Map<string, Set<Role>>();
  /** For a name that a module hands on, the names that it has elsewhere. */
  private readonly aliases = new Map<string, Set<string>>();

  /** `hasHelpers` says that the script itself may have some. */
  note(node: Node, hasHelpers: boolean): void {
    const isImport = node.type === "CallExpression" && textOf(node.arguments[0]) === RUNTIME;
    if (isImport) this.addRuntime();
    for (const [name, value] of namedIn(node)) {
      if (name === undefined) continue;
      const getter = getterOf(value);
      for (const each of getter ? resultsOf(getter) : hasHelpers ? valuesOf(value) : []) {
        const other = getter && nameBehind(each);
        if (other) addTo(this.aliases, name, other);
        else if (hasHelpers && isFunction(each)) this.add(name, each);
      }
    }
  }

  /** Under their own names, which a namespace object keeps. */
  addRuntime(): void {
    runtimeHelpers().forEach((fn, name) => addTo(this.roles, name, roleOf(fn) ?? "other"));
  }

  rolesOf(name: string): Role[] {
    if (this.roles.size === 0) return [];
    const names = [name, ...(this.aliases.get(name) ?? [])];
    return [...new Set(names.flatMap((each) => [...(this.roles.get(each) ?? [])]))];
  }

  private add(name: string, fn: Node): void {
    const role = roleOf(fn);
    if (role && this.roles.size === 0) this.addRuntime();
    if (role) addTo(this.roles, name, role);
  }
}

function addTo<Value>(sets: Map<string, Set<Value>>, name: string, value: Value): void {
  sets.set(name, (sets.get(name) ?? new Set<Value>()).add(value));
}

/** The name by which `value` is taken from another module. */
function nameBehind(value: Node): string | undefined {
  if (value.type === "Identifier") return variableOf(value)?.takenFrom;
  return value.type === "MemberExpression" ? keyOf(value) : undefined;
}

function namedIn(node: Node): [name: string | undefined, value: Node][] {
  switch (node.type) {
    case "Property":
      return [[keyOf(node), node.value as Node]];
    case "AssignmentExpression":
      return node.left.type === "MemberExpression" ? [[keyOf(node.left), node.right]] : [];
    case "ExportSpecifier":
      return [[nameOf(node.exported), node.local]];
    case "FunctionDeclaration":
      return node.parent?.type === "ExportNamedDeclaration" ? [[node.id?.name, node]] : [];
    case "ArrayExpression":
    case "CallExpression":
      // ["at", () => at], ["at", 0, at] and define(exports, "at", { get: () => at })
      return (node.elements ?? node.arguments).flatMap((item, index, all) => {
        const value = all[index + 1]?.value === 0 ? all[index + 2] : all[index + 1];
        const name = textOf(item);
        return name !== undefined && value ? [[name, value] as [string, Node]] : [];
      });
    default:
      return [];
  }
}

/** `() => at`, or the same in a descriptor. */
function getterOf(value: Node): Node | undefined {
  const fn = (value.properties?.find((each) => each.key?.name === "get")?.value ?? value) as Node;
  return isFunction(fn) && fn.params.length === 0 && fn.end - fn.start < 200 ? fn : undefined;
}

export class Helpers {
  /** `areGlobal` says that the Node hook has declared the helpers. */
  constructor(
    private readonly offers: Offers,
    private readonly areGlobal: boolean,
  ) {}

  /** The helpers that `call` may go to. */
  calledBy(call: Node): Callee[] {
    const callees = this.calleesOf(call);
    // With `standInFor` inlined, the rules are in the functions that its last call is given.
    const isSpread =
      callees.some(({ role }) => role === "other") && call.arguments.some(isFunction);
    return isSpread && roleOf(call) === "lookup" ? [{ role: "lookup", isByName: false }] : callees;
  }

  private calleesOf(call: Node): Callee[] {
    const values = valuesOf(call.callee);
    // In unused code that is kept, webpack leaves each import undefined. It can look nothing up.
    if (isUndefined(values)) return UNDEFINED;
    // A helper that something replaces is none.
    if (values.some((each) => isFunction(each) && !roleOf(each))) return [];
    return values.flatMap((callee) => {
      if (callee.type !== "CallExpression") return this.helpersIn(callee);
      // `when(a, at)?.(…)` and `keysOf(o)(o)`, or a helper in a tool's `name(at, "at")`.
      const inlined = isFunction(callee.callee) ? resultsOf(callee.callee) : [];
      const handed = callee.arguments.length <= 2 ? callee.arguments.flatMap(valuesOf) : [];
      return [
        ...[...handed, ...inlined].flatMap((each) => this.helpersIn(each)),
        ...(isUndefined(valuesOf(callee.callee)) ? UNDEFINED : []),
        ...valuesOf(callee.callee)
          .flatMap((each) => this.helpersIn(each))
          .filter(({ role }) => role === "loop"),
      ];
    });
  }

  private helpersIn(value: Node): Callee[] {
    const fn = this.areGlobal ? globalHelper(value) : value;
    if (isFunction(fn)) {
      const role = roleOf(fn);
      return role ? [{ role, isByName: false }] : [];
    }
    const name = nameBehind(value);
    return name ? this.offers.rolesOf(name).map((role) => ({ role, isByName: true })) : [];
  }
}

const isUndefined = (values: Node[]): boolean =>
  values.every(({ operator }) => operator === "void");

function globalHelper(value: Node): Node {
  const isGlobal = value.name?.startsWith(GLOBAL_PREFIX) && !variableOf(value);
  return (isGlobal && runtimeHelpers().get(value.name.slice(GLOBAL_PREFIX.length))) || value;
}

/** Whether `node` lies in a function that was found to be a helper, or that one calls. */
export function isInHelper(node: Node): boolean {
  for (let each = node.parent; each; each = each.parent) if (helperCode.has(each)) return true;
  return false;
}

/** `fn` may also be what a minifier has left of a helper where it was called. */
export function roleOf(fn: Node): Role | undefined {
  if (!roles.has(fn)) roles.set(fn, findRole(fn));
  return roles.get(fn);
}

function findRole(fn: Node): Role | undefined {
  const { nearest, parts } = new Likeness(fn);
  if (nearest === undefined) return undefined;
  for (const part of parts) helperCode.add(part);
  if (/^ref/.test(nearest)) return "ref";
  if (/^keysOf$|Snapshot$/.test(nearest)) return "loop";
  const testsKey = isFunction(fn) && fn.params.length >= 2 && looksInSecondParameter(fn);
  if (nearest === "isIn") return testsKey ? "in" : "hides";
  if (/^near/.test(nearest) && testsKey) return "in";
  if (!/^((at|on|into)(Turn|Own|Minimal)?|near(In)?)$/.test(nearest)) return "other";
  // A guard gives the object or a stand-in. What gives a value from it is the user's.
  const results = isFunction(fn) ? resultsOf(fn) : [];
  return results.some(({ type }) => type === "MemberExpression") ? "other" : "lookup";
}

/** Whether the function has `x in second`, as `isIn` and `nearIn` have. */
function looksInSecondParameter(fn: Node): boolean {
  let tests = false;
  walk(fn.body, (node) => {
    tests ||= node.operator === "in" && node.right.name === fn.params[1].name;
    return !isFunction(node);
  });
  return tests;
}
