/** The sites that `fix` mends though no run has seen them go wrong: those that `audit` finds. */
import { type AuditRule, type Config, isPage, type Site } from "../../../core/src";
import { problemIn } from "../failure";
import { auditOf, type FoundSite } from "../findings/collect";
import type { CommonFlags } from "../flags";
import { groupBy } from "../group";
import type { Input } from "../inputs";
import { shownAt } from "../terminal";
import type { FileToMend } from "./file";
import type { Open } from "./open";

const nameOf = ({ offset, construct }: Omit<FoundSite, "file">): string => `${offset} ${construct}`;

export class Foreseen {
  /** Why some findings stay, a sentence for each. */
  readonly obstacles: string[];
  readonly #byFile: Map<string, (FoundSite & { rule: AuditRule })[]>;

  constructor(
    inputs: readonly Input[],
    config: Config,
    flags: CommonFlags,
    rules: readonly AuditRule[] | undefined,
  ) {
    const { findings, problems } = auditOf(inputs, config, flags, { rules, withPackages: false });
    const sites = findings
      .filter(({ accepted }) => !accepted)
      .flatMap(({ rule, sites }) => sites.map((site) => ({ ...site, rule })));
    this.obstacles = problems.map(({ message }) => message);
    this.#byFile = groupBy(sites, ({ file }) => file);
  }

  get filenames(): string[] {
    return [...this.#byFile.keys()];
  }

  /** Gives nothing, and notes why, for a file that must not be edited. */
  open(filename: string, open: Open): FileToMend | undefined {
    try {
      if (isPage(filename)) throw new Error("not mended: it is an HTML page.");
      const file = open(filename);
      if (!file) throw new Error("not mended: the config leaves it out.");
      return file;
    } catch (error) {
      this.obstacles.push(problemIn(filename, error));
      return undefined;
    }
  }

  /** A pin says that a table or a loop means to inherit. It is no reason to leave pollution in silence. */
  sitesIn(file: FileToMend): Site[] {
    const wanted = groupBy(this.#byFile.get(file.filename) ?? [], nameOf);
    const sites = file.sites.filter((site) => wanted.has(nameOf(site)));
    const polluting = sites.filter((site) =>
      wanted.get(nameOf(site))?.some(({ rule }) => rule === "pollution"),
    );
    for (const site of polluting.filter((each) => file.isPinned(each))) {
      const place = shownAt(file.filename, site);
      this.obstacles.push(`${place}: not mended: it can pollute, but it is pinned.`);
    }
    return [...new Set([...sites, ...file.mender.withEarlierAlike(polluting)])];
  }
}
