/**
 * Temporary variables. Each is a `var` of the function that uses it, so recursion and suspended
 * generators keep their own.
 */
import type { types as t } from "@babel/core";
import { arrow, call, declaration, declarator, identifier } from "./nodes";

interface Frame {
  readonly names: Set<string>;
  /** Ends each name. */
  readonly suffix: string;
  /** How many of each role are in use around this point. */
  readonly depths: Map<string, number>;
  count: number;
}

export class Temps {
  private readonly top: Frame;
  private frame: Frame;
  /** In parameters and class fields: the frame's `var`s would be shared between calls. */
  private detached = false;

  constructor(
    private readonly prefix: string,
    topLevelSuffix: string,
  ) {
    this.frame = this.top = newFrame(topLevelSuffix);
  }

  get atTopLevel(): boolean {
    return this.frame === this.top;
  }

  /** Whether a temporary here may be kept while the user's code runs. */
  get canKeep(): boolean {
    return !this.detached;
  }

  /** A name that its user declares. No helper's name has a digit, so the two never meet. */
  name(role: string, number = 0): string {
    return this.prefix + role + number;
  }

  /** A variable that is read again before any other code runs, so that all sites can share it. */
  scratch(role: string, number = 0): string {
    const name = this.name(role, number) + this.frame.suffix;
    this.frame.names.add(name);
    return name;
  }

  /** A variable for one site alone. */
  unique(role: string): string {
    return this.scratch(role, ++this.frame.count);
  }

  /** A variable that must outlast `keeping(role, ...)`. Sites that are not nested share one. */
  nested(role: string, kind = role): string {
    return this.scratch(role, this.frame.depths.get(kind));
  }

  /** Walks code that runs while the `nested` variables of this kind hold values. */
  keeping<Result>(kind: string, walk: () => Result): Result {
    const { depths } = this.frame;
    const depth = depths.get(kind) ?? 0;
    depths.set(kind, depth + 1);
    const result = walk();
    depths.set(kind, depth);
    return result;
  }

  /** Walks parameters, a class field or a like place. */
  detach<Result>(walk: () => Result): Result {
    const was = this.detached;
    this.detached = true;
    const result = walk();
    this.detached = was;
    return result;
  }

  /** Walks with a frame of its own, and returns the variables that the caller must declare. */
  collect(walk: () => void): string[] {
    const { frame, detached } = this;
    this.frame = newFrame("");
    this.detached = false;
    walk();
    const names = this.names();
    this.frame = frame;
    this.detached = detached;
    return names;
  }

  names(): string[] {
    return [...this.frame.names].sort();
  }

  /** Builds an expression that keeps temporaries. Where it cannot: `((temps) => built)()`. */
  isolate(build: () => t.Expression): t.Expression {
    if (!this.detached) return build();
    let built!: t.Expression;
    const names = this.collect(() => (built = build()));
    return call(arrow(names.map(identifier), built), []);
  }
}

/** `var a, b;`, or nothing for no names. */
export function declareTemps(names: readonly string[]): t.Statement[] {
  const declarators = names.map((name) => declarator(identifier(name)));
  return names.length > 0 ? [declaration("var", declarators)] : [];
}

function newFrame(suffix: string): Frame {
  return { names: new Set(), suffix, depths: new Map(), count: 0 };
}
