/**
 * Temporary variables. Each has one site, and belongs to the function that the site is in. So no
 * other site, call or suspended generator can overwrite it, however a later step reorders the code.
 */
import { ALIAS_PREFIX } from "../names";

interface Frame {
  readonly names: Set<string>;
  /**
   * Added to each name. It keeps the globals of a script apart from another script's, and the
   * parameters of a function apart from its body's variables.
   */
  readonly suffix: string;
  count: number;
}

export class Temps {
  private readonly top: Frame;
  private frame: Frame;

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

  /**
   * A name that the caller declares. It has a digit and no helper's name does, so they cannot
   * clash.
   */
  name(role: string, number = 0): string {
    return this.prefix + role + number;
  }

  /** A new name for the head of a loop to declare. As a `var`, it may be a global. */
  local(role: string): string {
    return this.name(role, this.frame.count++) + this.frame.suffix;
  }

  /** A new variable. */
  unique(role: string): string {
    const name = this.local(role);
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

  /** Walks with a frame of its own, and returns the variables that the caller must declare. */
  collect(walk: () => void, suffix = ""): string[] {
    const { frame } = this;
    this.frame = newFrame(suffix);
    walk();
    const names = this.names();
    this.frame = frame;
    return names;
  }

  names(): string[] {
    return [...this.frame.names].sort();
  }
}

function newFrame(suffix: string): Frame {
  return { names: new Set(), suffix, count: 0 };
}
