/** The sites that `fix` mends though no run has seen them go wrong: those that `audit` finds. */
import { type AuditRule, isPage, type Site } from "../../../core/src";
import { problemIn } from "../failure";
import type { Audit, AuditScope, FoundSite } from "../findings/collect";
import { shownAt } from "../terminal";
import type { FileToMend, Mending } from "./file";
import type { Open } from "./open";

const nameOf = ({ offset, construct }: Pick<FoundSite, "offset" | "construct">): string =>
  `${offset} ${construct}`;

export class Foreseen {
  /** Why some findings stay, a sentence for each. */
  readonly obstacles = new Set<string>();
  /** By file, the names of its sites, and whether each can pollute. */
  readonly #byFile = new Map<string, Map<string, boolean>>();
  /** Only those with pollution are kept open. */
  readonly #polluting = new Map<string, FileToMend | undefined>();

  constructor(
    private readonly audit: (scope: AuditScope) => Audit,
    private readonly openFile: Open,
    rules: readonly AuditRule[] | undefined,
  ) {
    const { findings, problems } = audit({ rules });
    for (const { message } of problems) this.obstacles.add(message);
    for (const { rule, sites } of findings.filter(({ accepted }) => !accepted))
      for (const site of sites) this.#add(site.file, site, rule === "pollution");
    this.#addHidden();
  }

  get filenames(): string[] {
    return [...this.#byFile.keys()];
  }

  /** Gives nothing, and notes why, for a file that must not be edited. */
  readonly open: Open = (filename) => {
    if (this.#polluting.has(filename)) return this.#polluting.get(filename);
    try {
      if (isPage(filename)) throw new Error("not mended: it is an HTML page.");
      const file = this.openFile(filename);
      if (!file) throw new Error("not mended: the config leaves it out.");
      return file;
    } catch (error) {
      this.obstacles.add(problemIn(filename, error));
      return undefined;
    }
  };

  /** A pin says that a table or a loop means to inherit. It is no reason to leave pollution in silence. */
  sitesIn(file: FileToMend): Site[] {
    const wanted = this.#byFile.get(file.filename);
    const sites = file.sites.filter((site) => wanted?.has(nameOf(site)));
    const polluting = sites.filter((site) => wanted?.get(nameOf(site)));
    for (const site of polluting.filter((each) => file.isPinned(each))) {
      const place = shownAt(file.filename, site);
      this.obstacles.add(`${place}: not mended: it can pollute, but it is pinned.`);
    }
    return [...new Set([...sites, ...file.mender.withEarlierAlike(polluting)])];
  }

  /** Returns whether that is news. */
  #add(filename: string, site: Parameters<typeof nameOf>[0], pollutes: boolean): boolean {
    const sites = this.#byFile.get(filename) ?? new Map<string, boolean>();
    const before = sites.get(nameOf(site));
    this.#byFile.set(filename, sites.set(nameOf(site), before || pollutes));
    if (pollutes) this.#polluting.set(filename, this.open(filename));
    return !before;
  }

  /** A finding shows one way to a write, and may hide another. So the mended text is audited too. */
  #addHidden(): void {
    const unwritten = new Map<string, string>();
    const finders = new Map<string, ReturnType<FileToMend["siteFinderAfter"]>>();
    for (let pending = [...this.#polluting.keys()]; pending.length > 0;) {
      const around = new Set<string>();
      for (const filename of new Set(pending)) {
        const file = this.#polluting.get(filename);
        const mending = file && this.#tryPlan(file);
        if (!mending?.edits.length || !file) continue;
        around.add(filename);
        unwritten.set(filename, mending.after.text);
        finders.set(filename, file.siteFinderAfter(mending));
      }
      if (around.size === 0) return;
      pending = this.audit({ rules: ["pollution"], unwritten, around })
        .findings.filter(({ accepted }) => !accepted)
        .flatMap(({ sites }) => sites)
        .flatMap((site) => {
          const original = finders.has(site.file) ? finders.get(site.file)?.(site) : site;
          return original && this.#add(site.file, original, true) ? site.file : [];
        });
    }
  }

  /** If it fails, so does the plan that is to be written, which says why. */
  #tryPlan(file: FileToMend): Mending | undefined {
    try {
      return file.plan(new Set(this.sitesIn(file)));
    } catch {
      return undefined;
    }
  }
}
