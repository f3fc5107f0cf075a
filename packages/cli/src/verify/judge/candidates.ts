/** The sites of the sources that an access of built code may be, as far as its map says. */
import { type Construct, type InspectedSite as Site, lastAtOrBefore } from "../../../../core/src";
import { groupBy } from "../../group";
import type { Access } from "./accesses";
import { type Reached, type Search, sitesBehindName, sitesWithKeyFrom } from "./inlining";
import type { Anchor, Text } from "./mapping";
import type { Source } from "./sources";

/** An access, with the places in one source that its object and its key come from. */
export interface Placed extends Omit<Access, "start" | "key"> {
  key: Anchor;
  start: Anchor | undefined;
}

/** Lowering turns one kind of lookup into another. */
export const familyOf = (construct: Construct): string =>
  construct === "loop" || construct === "in" ? construct : "lookup";

const keyOf = ({ construct, object, offset }: Site): number =>
  construct === "loop" ? (object?.start ?? 0) : offset;

const startOf = ({ construct, object, node }: Site): number =>
  (construct === "in" ? object : node)?.start ?? 0;

export const isWhollyAt = ({ key, start }: Placed, site: Site): boolean =>
  key.offset === keyOf(site) && start?.offset === startOf(site);

export class Candidates {
  private readonly byKey: Map<number, Site[]>;
  private readonly byStart: Map<number, Site[]>;
  private readonly searches = new Map<string, Search>();

  /**
   * `mapped` has the ascending offsets of the source at which some of the built code starts, and
   * `besideHelpers` those of them whose code lies close to the call of a helper.
   */
  constructor(
    readonly source: Source,
    private readonly mapped: number[],
    private readonly besideHelpers: number[],
  ) {
    const { sites } = source.inspect();
    this.byKey = groupBy(sites, keyOf);
    this.byStart = groupBy(sites, startOf);
  }

  /** The sites with this key, or else those that start here, as `a[b]` and `a[b][c]` both do. */
  exactly({ construct, key, start }: Placed): Site[] {
    const ofFamily = (sites: Site[] = []): Site[] =>
      sites.filter((site) => familyOf(site.construct) === familyOf(construct));
    const withKey = key.isExact ? ofFamily(this.byKey.get(key.offset)) : [];
    if (withKey.length > 0 || !start?.isExact) return withKey;
    const starting = ofFamily(this.byStart.get(start.offset));
    const around = starting.filter(
      (site) => keyOf(site) <= key.offset && key.offset < (site.node.end ?? 0),
    );
    return around.length > 0 ? around : starting;
  }

  /** For code that was moved, or a map that only gives the line. Accesses at one place share the list. */
  roughly({ construct, key, start }: Placed): Search {
    const hasOwnKey = key.isExact && key.offset !== start?.offset;
    const name = `${key.offset} ${hasOwnKey} ${familyOf(construct)}`;
    const known = this.searches.get(name);
    if (known || key.offset < 0) return known ?? { reached: [], isLost: false };

    const byName = sitesBehindName(this.source, key.offset);
    const byKey = key.isExact ? sitesWithKeyFrom(this.source, key.offset) : undefined;
    const all = hasOwnKey
      ? (byKey?.reached ?? [])
      : [...this.spanFrom(key.offset), ...byName.reached, ...(byKey?.reached ?? [])];
    const search = {
      reached: all.filter(({ site }) => familyOf(site.construct) === familyOf(construct)),
      isLost: hasOwnKey ? Boolean(byKey?.isLost) : byName.isLost,
    };
    this.searches.set(name, search);
    return search;
  }

  /** Whether the build has kept something of the site, such as `o.toString` for a constant key. */
  hasCode({ node, key, object, construct }: Site): boolean {
    const end = (construct === "loop" ? object : key)?.end ?? 0;
    const { start } = construct === "loop" || !key ? node : key;
    return this.mapped[lastAtOrBefore(this.mapped, end)] >= (start ?? 0);
  }

  /** Whether what the build has kept of the site is mixed with helpers, as after they were inlined. */
  hasHelpers({ node, construct, object }: Site): boolean {
    const { end } = (construct === "loop" && object) || node;
    const { besideHelpers } = this;
    return besideHelpers[lastAtOrBefore(besideHelpers, (end ?? 0) - 1)] >= (node.start ?? 0);
  }

  /** The sites from `start` up to the next place that the map knows, on that line. */
  private spanFrom(start: number): Reached[] {
    const { source, mapped } = this;
    const next = mapped[lastAtOrBefore(mapped, start) + 1] ?? Infinity;
    const end = Math.min(next, (source.text as Text).endOfLine(start));
    return source.sitesBetween(start, end).map((site) => ({ source, site }));
  }
}
