/** Variables, the scopes that hold them, and which of them have certainly been given a value. */
import type * as t from "@babel/types";

export interface Binding {
  readonly scope: Scope;
  /** It can get a value that `writes` does not show: it is a parameter, an import, and so on. */
  opaque: boolean;
  /** Code that the walk does not see can write it: another script, or a write to `arguments`. */
  exposed: boolean;
  kind: "const" | "param" | "namespace" | "other";
  /** The module that it is imported from. */
  source?: string;
  /** Each place where its name stands, those that declare it included. */
  readonly uses: Reference[];
  /** How many of those are an operand of a lookup, or an argument of one of `Reflect`'s methods. */
  lookups: number;
  readonly writes: t.Expression[];
  /** A summary of each thing that it is given. */
  readonly values: Value[];
  /** The properties that it is given later, as in `handler.get = ...`. */
  readonly additions: Value[];
  /** What a pattern or a `for...of` may give it. */
  readonly sources: Value[];
  isExported: boolean;
  /** When the walk passed a statement that certainly assigns it. 0 where that may not have run. */
  assignedAt: number;
}

/** A summary of what an expression holds. values.ts makes and follows these. */
export type Value =
  | { kind: "unknown" }
  | { kind: "text"; text: string }
  | { kind: "variable"; reference: Pick<Reference, "binding" | "intercepted" | "assigned"> }
  | { kind: "member"; object: Value; key: Value }
  /** Of calling `callee`, with or without `new`. */
  | { kind: "result"; callee: Value }
  /** `either` is one of its parts. `joined` is all of them, as one string. A `list` holds them. */
  | { kind: "either" | "joined" | "list"; parts: Value[] }
  | Table
  | Callable;

/** An object literal, or a class with its members. */
export interface Table {
  kind: "table";
  properties: [name: string, value: Value][];
  /** What it spreads or extends. */
  bases: Value[];
  /** It is a literal with no spread or computed key, so `properties` is all that it has. */
  isExact: boolean;
  /** It holds the methods of a class, or of a function's `prototype`. */
  isClass?: boolean;
}

export interface Callable {
  kind: "function";
  node: t.Function;
  /** The parameters that are plain names. */
  params: (Binding | undefined)[];
  /** For each parameter, a variable that stands for its argument. */
  inputs: Binding[];
  returns: Value[];
  /** It has JSX or calls a hook, itself or in a function expression. */
  renders: boolean;
  /** The key or the object of a lookup in it is a variable of the code around it. */
  looksOutside: boolean;
}

/** One use of a name. */
export interface Reference {
  readonly node: t.Node;
  /** The scope in which the name stands. */
  readonly scope: Scope;
  /** Missing for a global. */
  readonly binding: Binding | undefined;
  /** The name may mean a property of a `with` object, or a member of an enum, instead. */
  readonly intercepted: boolean;
  readonly assigned: boolean;
  /** The variable is given a value here. */
  isWrite: boolean;
  /** It is the key of a method that is called: `o[name](x)`, or `o[name].call(x)`. */
  isCalled: boolean;
  /** It is the second `k` of `k === "constructor" && typeof o[k] === "function"`. */
  isSpeltOut: boolean;
}

/** It has one value for as long as it exists. */
export function isFixed({ kind, values, scope }: Binding): boolean {
  return kind === "const" || (kind === "param" && values.length === 1 && !scope.evals);
}

export class Scope {
  readonly bindings = new Map<string, Binding>();
  /** A direct `eval` in here, at any depth, can write these variables or shadow them. */
  evals = false;
  readonly depth: number;

  /** `node` is what opens it. A function opens one for its parameters, and its body another. */
  constructor(
    readonly parent: Scope | undefined,
    readonly node?: t.Node,
    readonly intercepts = false,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** The variable that `name` means here. Nothing for a global. */
  lookUp(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.lookUp(name);
  }

  declare(name: string, opaque: boolean): Binding {
    const binding: Binding = this.bindings.get(name) ?? {
      scope: this,
      opaque,
      exposed: false,
      kind: "other",
      uses: [],
      lookups: 0,
      writes: [],
      values: [],
      additions: [],
      sources: [],
      isExported: false,
      assignedAt: 0,
    };
    binding.opaque ||= opaque;
    this.bindings.set(name, binding);
    return binding;
  }

  /** Marks every visible variable of this name as one whose value cannot be known. */
  poison(name: string): void {
    const binding = this.bindings.get(name);
    if (binding) binding.opaque = binding.exposed = true;
    this.parent?.poison(name);
  }

  markEval(): void {
    this.evals = true;
    if (this.parent && !this.parent.evals) this.parent.markEval();
  }
}

/** Assignments before `since` do not count: a hoisted function can run ahead of them. */
export function resolve(from: Scope, node: t.Identifier, since: number): Reference {
  let binding: Binding | undefined;
  let intercepted = false;
  for (let scope: Scope | undefined = from; scope && !binding; scope = scope.parent) {
    binding = scope.bindings.get(node.name);
    intercepted ||= !binding && scope.intercepts;
  }
  const assigned = binding !== undefined && binding.assignedAt > since;
  return {
    node,
    scope: from,
    binding,
    intercepted,
    assigned,
    isWrite: false,
    isCalled: false,
    isSpeltOut: false,
  };
}
