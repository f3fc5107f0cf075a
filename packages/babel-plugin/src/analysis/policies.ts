/** The policy at each place of a file. Options, comments, pins and `sites` win in that order. */
import type * as t from "@babel/types";
import type { Pin, Policy, Position, Settings, SiteSettings } from "../../../common/src";
import { Overrides } from "../comments";
import type { Origin } from "../source";

export type PolicySource = "options" | "file-comment" | "comment" | "pin" | "sites" | "revision";

/** A policy, and what set each of its options. */
export interface Ruling {
  readonly policy: Policy;
  readonly sources: Readonly<Record<keyof Policy, PolicySource>>;
}

/** The override comments before one holder, and the policy outside it and inside. */
export interface AppliedComment {
  holder: t.Node;
  outer: Policy;
  inner: Policy;
}

const OPTIONS = ["loops", "lookups", "order"] as const;

export class Policies {
  readonly file: Ruling;
  readonly comments: AppliedComment[] = [];

  private readonly overrides: Overrides;
  /** By the offset of their holder. */
  private readonly pins: ReadonlyMap<number | null | undefined, Partial<Policy>>;
  private readonly sitesByLine = new Map<number, SiteSettings[]>();

  /** In ownkey's own output the printer may have moved comments, so their places are not checked. */
  constructor(
    ast: t.File,
    origin: Origin,
    { loops, lookups, order, sites }: Settings,
    pins: readonly Pin[],
    private readonly isOutput: boolean,
  ) {
    const firstStatement = isOutput ? Infinity : (ast.program.body[0]?.start ?? Infinity);
    this.overrides = new Overrides(ast.comments ?? [], firstStatement, origin);
    this.pins = new Map(pins.map(({ start, settings }) => [start, settings]));
    for (const site of sites) {
      this.sitesByLine.set(site.line, [...(this.sitesByLine.get(site.line) ?? []), site]);
    }
    const sources = { loops: "options", lookups: "options", order: "options" } as const;
    const options = { policy: { loops, lookups, order }, sources };
    this.file = overruled(options, this.overrides.file, "file-comment");
  }

  /** Whether a comment still waits for its holder to be entered. */
  get hasUnclaimed(): boolean {
    return this.overrides.hasUnclaimed;
  }

  /** What holds inside a statement, class member or object property. */
  inside(holder: t.Node, outer: Ruling): Ruling {
    if (!holder.leadingComments && this.pins.size === 0) return outer;
    const changes = this.overrides.claim(holder);
    const pinned = this.pins.get(holder.start);
    const inner = overruled(overruled(outer, changes, "comment"), pinned, "pin");
    if (changes) this.comments.push({ holder, outer: outer.policy, inner: inner.policy });
    return inner;
  }

  /** What holds for the one site at this position. */
  at({ line, column }: Position, around: Ruling): Ruling {
    const here = this.sitesByLine.get(line)?.filter((site) => (site.column ?? 1) === column);
    return here?.reduce((ruling, site) => overruled(ruling, site, "sites"), around) ?? around;
  }

  /** To be called once every holder has been entered. */
  rejectUnclaimed(): void {
    if (!this.isOutput) this.overrides.rejectUnclaimed();
  }
}

export function overruled(
  outer: Ruling,
  changes: Partial<Policy> | undefined,
  source: PolicySource,
): Ruling {
  if (!changes) return outer;
  const [policy, sources] = [{ ...outer.policy }, { ...outer.sources }];
  for (const name of OPTIONS.filter((each) => changes[each] !== undefined)) {
    Object.assign(policy, { [name]: changes[name] });
    sources[name] = source;
  }
  return { policy, sources };
}
