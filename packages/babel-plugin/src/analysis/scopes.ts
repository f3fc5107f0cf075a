/** Variables, the scopes that hold them, and which of them have certainly been given a value. */
import type { types as t } from "@babel/core";

export interface Binding {
  readonly scope: Scope;
  /** It can get a value that `writes` does not show: it is a parameter, an import, and so on. */
  opaque: boolean;
  readonly writes: t.Expression[];
  /** When the walk passed a statement that must have given it a value; 0 outside its reach. */
  assignedAt: number;
}

/** One use of a name. */
export interface Reference {
  /** Missing for a global. */
  readonly binding: Binding | undefined;
  /** A `with` object or an enum may answer instead. */
  readonly intercepted: boolean;
  readonly assigned: boolean;
}

export class Scope {
  readonly bindings = new Map<string, Binding>();
  /** A direct `eval` in here, at any depth, can write these variables or shadow them. */
  evals = false;
  /** Counts the references that ended here. */
  uses = 0;

  constructor(
    readonly parent: Scope | undefined,
    readonly intercepts = false,
  ) {}

  declare(name: string, opaque: boolean): void {
    const known = this.bindings.get(name);
    if (known) known.opaque ||= opaque;
    else this.bindings.set(name, { scope: this, opaque, writes: [], assignedAt: 0 });
  }

  /** Gives up on every variable of this name that is in sight. */
  poison(name: string): void {
    const binding = this.bindings.get(name);
    if (binding) binding.opaque = true;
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
