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
  readonly writes: t.Expression[];
  /** A summary of each thing that it is given. */
  readonly values: Value[];
  /** The properties that it is given later, as in `handler.get = ...`. */
  readonly additions: Value[];
  /** When the walk passed a statement that certainly assigns it. 0 where that may not have run. */
  assignedAt: number;
}

/** A summary of what an expression holds. values.ts makes and follows these. */
export type Value =
  | { kind: "unknown" }
  | { kind: "text"; text: string }
  | { kind: "variable"; reference: Reference }
  | { kind: "member"; object: Value; key: Value }
  /** Of calling `callee`, with or without `new`. */
  | { kind: "result"; callee: Value }
  /** `either` is one of its parts. `joined` is all of them, as one string. */
  | { kind: "either" | "joined"; parts: Value[] }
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
}

export interface Callable {
  kind: "function";
  node: t.Function;
  /** The parameters that are plain names. */
  params: (Binding | undefined)[];
  returns: Value[];
  /** It has JSX or calls a hook, at any depth. */
  renders: boolean;
}

/** One use of a name. */
export interface Reference {
  /** Missing for a global. */
  readonly binding: Binding | undefined;
  /** The name may mean a property of a `with` object, or a member of an enum, instead. */
  readonly intercepted: boolean;
  readonly assigned: boolean;
  /** It is the key of a method that is called: `o[name](x)`, or `o[name].call(x)`. */
  isCalled?: boolean;
}

/** It has one value for as long as it exists. */
export function isFixed({ kind, values, scope }: Binding): boolean {
  return kind === "const" || (kind === "param" && values.length === 1 && !scope.evals);
}

export class Scope {
  readonly bindings = new Map<string, Binding>();
  /** A direct `eval` in here, at any depth, can write these variables or shadow them. */
  evals = false;
  /** How many uses of a name have resolved to a variable of this scope. */
  uses = 0;

  constructor(
    readonly parent: Scope | undefined,
    readonly intercepts = false,
  ) {}

  declare(name: string, opaque: boolean): Binding {
    const binding: Binding = this.bindings.get(name) ?? {
      scope: this,
      opaque,
      exposed: false,
      kind: "other",
      writes: [],
      values: [],
      additions: [],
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
export function resolve(from: Scope, name: string, since: number): Reference {
  let intercepted = false;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const binding = scope.bindings.get(name);
    if (binding) {
      scope.uses++;
      return { binding, intercepted, assigned: binding.assignedAt > since };
    }
    intercepted ||= scope.intercepts;
  }
  return { binding: undefined, intercepted, assigned: false };
}
