/** One file as `fix` read it, with what was seen at its sites. Every plan starts from that text. */
import {
  type Circumstances,
  type Edit,
  type Finding,
  inspect,
  type InspectedSite,
  type InspectRequest,
  lastAtOrBefore,
  lineStarts,
  loadMender,
  type Mender,
  parseScripts,
  type Site,
  type Source,
  type Verdict,
} from "../../../core/src";
import { applyEdits, type Change } from "../edit/edits";
import { groupBy } from "../group";
import { isReliance } from "../setting";
import { shown, shownAt } from "../terminal";

export interface FileRequest extends InspectRequest, Circumstances {
  /** Whether a site is guarded less than the project's own options say. */
  isLoosened?(site: Site): boolean;
}

/** Some sites' mends. Where none changes the text, `after` is `before`. */
export interface Mending extends Change {
  before: Source;
  edits: Edit[];
  verdicts: Verdict[];
}

export const isBuiltIn = ({ supplier }: Finding): boolean => supplier === "builtin";

const isWriteToMethod = (finding: Finding): boolean =>
  isBuiltIn(finding) && finding.prototype === "Function";

export class FileToMend {
  readonly filename: string;
  readonly sites: InspectedSite[];
  readonly mender: Mender;
  /** The sites that must stay as they are, each with the reason. */
  readonly #barred = new Map<Site, string>();

  constructor(
    readonly source: Source,
    private readonly request: FileRequest,
  ) {
    const inspection = inspect(source.text, request);
    this.filename = request.filename;
    this.sites = inspection.sites;
    this.mender = new (loadMender().Mender)(source.text, inspection, request);
  }

  isPinned(site: Site): boolean {
    return loadMender().isPinned(site) || !!this.request.isLoosened?.(site);
  }

  bar(site: Site, reason: string): void {
    this.#barred.set(site, reason);
  }

  /** The sites that saw a built-in key, in the order in which they first did. Others may get barred. */
  suspectsAmong<Seen extends Finding>(
    findings: readonly Seen[],
    siteOf: (finding: Seen) => Site | undefined,
  ): Site[] {
    const suspects = new Set<Site>();
    for (const finding of findings) {
      const site = siteOf(finding);
      if (site && isBuiltIn(finding) && !isWriteToMethod(finding)) suspects.add(site);
      if (site && isReliance(finding)) this.#protect(site, finding.key);
    }
    return [...suspects];
  }

  /** A guard refuses a write to a built-in method, and no mend does. Returns a message for each. */
  writesToMethods<Seen extends Finding>(
    findings: readonly Seen[],
    siteOf: (finding: Seen) => Site | undefined,
  ): string[] {
    const sites = new Set(findings.filter(isWriteToMethod).map(siteOf));
    return [...sites].map((site) => {
      const place = site ? shownAt(this.filename, site) : shown(this.filename);
      return `${place}: not mended: it writes to a built-in method. Mend the lookup that leads there.`;
    });
  }

  /** Bars the site if its mend would hide a key that the program counts on. */
  #protect(site: Site, key: string): void {
    const isAlwaysHidden = key === "constructor" || key === "__proto__";
    if (site.construct === "loop")
      this.bar(
        site,
        "it also visits keys of the program's own prototypes. Pin it, or filter by hand",
      );
    else if (isAlwaysHidden || site.policy.lookups === "own")
      this.bar(site, "it also uses a key of the program's own prototypes that a mend would hide");
  }

  plan(wanted: ReadonlySet<Site>): Mending {
    const { source: before, request } = this;
    const { PINNED } = loadMender();
    const { edits, verdicts } = this.mender.plan(wanted, (site) =>
      this.isPinned(site) ? PINNED : this.#barred.get(site),
    );
    const after = edits.length > 0 ? applyEdits(before, edits) : before;
    // It throws if a mend has broken the syntax.
    if (after !== before) parseScripts(after.text, request);
    const told = verdicts.filter(({ text }) => text !== PINNED);
    return { filename: this.filename, before, after, edits, verdicts: told };
  }

  /** Finds the site of a finding in the mended text. There is none in what a mend has added. */
  siteFinderAfter(
    mending: Mending | undefined,
  ): (finding: Pick<Finding, "line" | "column" | "construct">) => InspectedSite | undefined {
    const { after = this.source, edits = [] } = mending ?? {};
    const [starts, byOffset] = [
      lineStarts(after.text),
      groupBy(this.sites, ({ offset }) => offset),
    ];
    // The stretches of old text: where each starts now, and where it started before.
    const stretches = [{ now: 0, start: 0 }];
    for (const { start, end, text } of edits) {
      const last = stretches[stretches.length - 1];
      stretches.push({ now: last.now + start - last.start + text.length, start: end });
    }
    const offsets = stretches.map(({ now }) => now);
    return ({ line, column, construct }) => {
      const offset = starts[line - 1] + column - 1;
      const index = lastAtOrBefore(offsets, offset);
      if (index < 0) return undefined;
      const old = offset - stretches[index].now + stretches[index].start;
      const sites = old < (edits[index]?.start ?? Infinity) ? byOffset.get(old) : undefined;
      return sites?.find((site) => site.construct === construct);
    };
  }
}
