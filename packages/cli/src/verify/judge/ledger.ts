/** Gives the sites of the sources their status in one script, from the accesses that lead to them. */
import { type InspectedSite as Site, isTypeScript } from "../../../../core/src";
import { optionFor } from "../../setting";
import type { SiteVerdict, Status } from "../verdict";
import type { Access } from "./accesses";
import { type Candidates, familyOf, isWhollyAt, type Placed } from "./candidates";
import type { Reached } from "./inlining";
import type { Text } from "./mapping";
import type { Source } from "./sources";

export type Claim = [Candidates, Placed];

/** Of a list of candidates, only the first so many that are left are looked at. */
const LOOKAHEAD = 200;

/** A tool without a map for the helpers leaves them at the last place that it did map. */
export const isHelpers = ({ isInHelper, key, start }: Placed): boolean =>
  isInHelper && !(key.isExact && start?.isExact && key.offset !== start.offset);

const idOf = ({ line, column, construct }: Omit<SiteVerdict, "status">): string =>
  `${line}:${column}${construct === "loop" || construct === "in" ? construct : ""}`;

/** The bundler got a package's compiled file, whose map leads here. Its sites may differ. */
const isCompiled = ({ request, name }: Source): boolean =>
  request?.dependency !== undefined && isTypeScript(name);

export class Ledger {
  readonly sites = new Map<Source, Map<string, SiteVerdict>>();
  /** Raw accesses that are no site of a source. Compilers add such, and so do later edits. */
  readonly strays: Claim[] = [];
  private readonly withStrays = new Set<Source>();
  /** For each source, which of `loops` and `lookups` it was seen to have a guard for. */
  private readonly guarded = new Map<Source, Set<string>>();
  /** How many at the start of a list of candidates have a status. */
  private readonly taken = new Map<Reached[], number>();

  /** What the map places exactly goes first, so that the rest choose among what is left. */
  settle(claims: Claim[]): void {
    const those = (...states: Access["state"][]): Claim[] =>
      claims.filter(([, { state }]) => states.includes(state));
    const movedGuards = those("guarded", "trace").filter((claim) => !this.guardExactly(claim));
    for (const claim of movedGuards) this.guardRoughly(claim);
    const movedRaws = those("raw", "numeric").filter((claim) => !this.rawExactly(claim));
    for (const claim of movedRaws) if (!isHelpers(claim[1])) this.rawRoughly(claim);
    const movedHints = those("hint").filter((claim) => !this.guardExactly(claim));
    for (const claim of movedHints) this.guardRoughly(claim);
  }

  /** For an access without a source, and the sites that are like it. Gives whether one took it. */
  settleOrphan({ state, construct }: Access, alike: Reached[]): boolean {
    const left = this.leftOf(alike).filter(
      ({ site }) => familyOf(site.construct) === familyOf(construct),
    );
    if (state !== "raw" && state !== "numeric") {
      const found = left.find((each) => this.wantsGuard(each));
      if (found) this.set(found.source, found.site, "guarded");
      return found !== undefined;
    }
    const excused = left.find(({ site }) => site.status !== "guarded");
    return this.takeRaw(state === "numeric", excused ? [excused] : left);
  }

  /** The sites that have code, but are no lookup any more: folded, lowered, or with an inlined guard. */
  addLeftovers(candidates: Candidates): void {
    const { source } = candidates;
    const left = source.inspect().sites.filter((site) => !this.statusOf({ source, site }));
    const hasStrays = this.withStrays.has(source);
    for (const site of left) {
      const isWanted = site.status === "guarded";
      const isAmongGuards = this.isGuardedLike({ source, site });
      if (isWanted && (isAmongGuards || !hasStrays) && candidates.hasHelpers(site)) {
        this.set(source, site, "guarded");
      } else if (!(isWanted && (isAmongGuards || isCompiled(source))) && candidates.hasCode(site)) {
        this.setUnguarded({ source, site });
      }
    }
  }

  set(
    source: Source,
    { line, column, construct }: Omit<SiteVerdict, "status">,
    status: Status,
  ): void {
    const sites = this.of(source);
    const site = { line, column, construct, status };
    if (sites.get(idOf(site))?.status !== "report-mode") sites.set(idOf(site), site);
    if (status === "guarded") this.noteGuardIn(source, site);
  }

  /** For an access that is not matched with a site of `inspect`'s. */
  setAt(source: Source, { construct, key, start }: Placed, status: Status): void {
    const { offset } = (construct === "loop" && start) || key;
    const position = (source.text as Text).positionAt(Math.max(offset, 0));
    this.set(source, { ...position, construct }, status);
  }

  of(source: Source): Map<string, SiteVerdict> {
    const sites = this.sites.get(source) ?? new Map();
    this.sites.set(source, sites);
    return sites;
  }

  private guardExactly([candidates, access]: Claim): boolean {
    const { source } = candidates;
    const sites = candidates.exactly(access);
    const wanting = sites.find((site) => this.wantsGuard({ source, site }));
    // It may have been built under a stricter config than today's.
    const site = wanting ?? (access.state === "guarded" ? sites[0] : undefined);
    if (site) this.set(source, site, "guarded");
    return sites.length > 0;
  }

  private guardRoughly([candidates, access]: Claim): void {
    const { source } = candidates;
    const { reached } = candidates.roughly(access);
    const found = this.leftOf(reached).find((each) => this.wantsGuard(each));
    if (found) this.set(found.source, found.site, "guarded");
    else if (isHelpers(access) || access.state !== "guarded") return;
    else if (reached.length === 0 || source.hasMarkup) this.setAt(source, access, "guarded");
  }

  private rawExactly([candidates, access]: Claim): boolean {
    const { source } = candidates;
    const sites = candidates.exactly(access);
    const site = sites.find((each) => !this.statusOf({ source, site: each })) ?? sites[0];
    if (!site || (isHelpers(access) && this.isGuardedLike({ source, site }))) return false;
    const isNumeric = access.state === "numeric";
    // Beside a guard, it takes both places to show a second copy. With one, it is a helper's, inlined.
    const isGuarded = this.statusOf({ source, site }) === "guarded";
    if (isGuarded && (isNumeric || !isWhollyAt(access, site))) return true;
    // A minifier that knows the key for a number drops its guard.
    const isFolded = isNumeric && (this.isGuardedLike({ source, site }) || isCompiled(source));
    if (isFolded && site.status === "guarded") this.set(source, site, "proven");
    else this.setUnguarded({ source, site });
    return true;
  }

  private rawRoughly(claim: Claim): void {
    const [candidates, access] = claim;
    const { source } = candidates;
    const isNumeric = access.state === "numeric";
    if (isInMarkup(source, access.key.offset) && !isNumeric) {
      const isOff = source.inspect().filePolicy[optionFor(access.construct)] === "off";
      return this.setAt(source, access, isOff ? "opted-out" : "missed");
    }
    const { reached, isLost } = candidates.roughly(access);
    if (this.takeRaw(isNumeric, this.leftOf(reached)) || isNumeric) return;
    if (isLost && reached.length === 0) this.setAt(source, access, "unknown");
    else {
      this.strays.push(claim);
      this.withStrays.add(source);
    }
  }

  private takeRaw(isNumeric: boolean, candidates: Reached[]): boolean {
    // ownkey guards a file whole, so what has no guard in a guarded one needed none.
    const left = candidates.filter(
      (each) => each.site.status !== "guarded" || !(isNumeric || this.isGuardedLike(each)),
    );
    const found = left.find(({ site }) => (site.status === "proven") === isNumeric) ?? left[0];
    if (found) this.setUnguarded(found);
    return found !== undefined;
  }

  private setUnguarded({ source, site }: Reached): void {
    this.set(source, site, site.status === "guarded" ? "missed" : site.status);
  }

  private noteGuardIn(source: Source, { construct }: SiteVerdict): void {
    this.guarded.set(
      source,
      (this.guarded.get(source) ?? new Set<string>()).add(optionFor(construct)),
    );
  }

  private leftOf(reached: Reached[]): Reached[] {
    let taken = this.taken.get(reached) ?? 0;
    while (taken < reached.length && this.statusOf(reached[taken])) taken++;
    this.taken.set(reached, taken);
    return reached.slice(taken, taken + LOOKAHEAD).filter((each) => !this.statusOf(each));
  }

  private statusOf({ source, site }: Reached): Status | undefined {
    return this.sites.get(source)?.get(idOf(site))?.status;
  }

  private wantsGuard(reached: Reached): boolean {
    return reached.site.status === "guarded" && !this.statusOf(reached);
  }

  private isGuardedLike({ source, site }: Reached): boolean {
    return this.guarded.get(source)?.has(optionFor(site.construct)) ?? false;
  }
}

function isInMarkup(source: Source, offset: number): boolean {
  const holds = ({ start, end }: Site["node"]): boolean =>
    (start ?? 0) <= offset && offset < (end ?? 0);
  const { scripts } = source.inspect();
  return source.hasMarkup && !scripts.some(({ ast }) => ast.program.body.some(holds));
}
