/**
 * Temporary variables. Each belongs to the function that uses it, so recursion and suspended
 * generators keep their own.
 */
import type * as t from "@babel/types";
import { ALIAS_PREFIX } from "../names";
import { arrow, call, identifier } from "./nodes";

interface Frame {
  readonly names: Set<string>;
  /**
   * Added to each name. At a script's top level, it keeps these globals apart from another
   * script's.
   */
  readonly suffix: string;
  /** How many of each role are in use around this point. */
  readonly depths: Map<string, number>;
  count: number;
}

export class Temps {
  private readonly top: Frame;
  private frame: Frame;
  /**
   * True in parameters and class fields. They have no `var`s of their own, and calls would share
   * the outer ones.
   */
  private detached = false;

  constructor(
    private readonly prefix: string,
    topLevelSuffix: string,
    private readonly hasAliasName: boolean,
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

  /**
   * A name that the caller declares. It has a digit and no helper's name does, so they cannot
   * clash.
   */
  name(role: string, number = 0): string {
    return this.prefix + role + number;
  }

  /** A name for the head of a loop to declare. As a `var`, it may be a global. */
  local(role: string): string {
    return this.name(role) + this.frame.suffix;
  }

  /** A variable that is read again before any other code runs, so that all sites can share it. */
  scratch(role: string, number = 0): string {
    const name = this.name(role, number) + this.frame.suffix;
    this.frame.names.add(name);
    return name;
  }

  /**
   * The `_$o` of `(_$o = on(o, k))[k]()`. It is never read, and only names the object in errors.
   */
  alias(name: string): string {
    const isGlobal = this.frame.suffix !== "";
    const alias = (isGlobal || this.hasAliasName ? `${this.prefix}$` : ALIAS_PREFIX) + name;
    this.frame.names.add(alias);
    return alias;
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

  /** Walks code that has no `var`s of its own: parameters, or a class field. */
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

  /**
   * Builds an expression that needs temporaries. Where there are no `var`s, an arrow function
   * holds them.
   */
  isolate(origin: t.Node, build: () => t.Expression): t.Expression {
    return this.detached ? this.enclose(origin, build) : build();
  }

  /** `((temps) => built)()`, or just what is built if that needs no temporary. */
  enclose(origin: t.Node, build: () => t.Expression): t.Expression {
    let built!: t.Expression;
    const names = this.collect(() => (built = build()));
    return names.length > 0 ? call(arrow(origin, names.map(identifier), built), []) : built;
  }
}

function newFrame(suffix: string): Frame {
  return { names: new Set(), suffix, depths: new Map(), count: 0 };
}
