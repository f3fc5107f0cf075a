/** `ownkey fix -- <command>`: runs, mends and runs again, since a crash at one site hides the next. */
import type { Finding, Site } from "../../../core/src";
import { problemIn, Stop } from "../failure";
import { groupBy } from "../group";
import { type FileToMend, isBuiltIn, type Mending } from "./file";
import type { Open } from "./open";

/** What one run of the command showed. */
interface Seen {
  passed: boolean;
  findings: readonly Finding[];
  /** The files that ran from other text than they were served. */
  bypassed?: ReadonlySet<string>;
}

/** A site that saw a built-in key, or that could. */
interface Suspect {
  file: FileToMend;
  site: Site;
}

interface FileFindings {
  file: FileToMend;
  findings: Finding[];
  siteOf(finding: Finding): Site | undefined;
}

const BREAKS =
  "the command fails once it is mended, so the built-in key seems to be meant. Pin it, unless a test has planted the key";

const UNTRIED =
  "not mended: the command did not get its mends. It was saved meanwhile, or another compiler came first.";

/** Each round settles some site, and real code needs a handful. */
const MOST_RUNS = 200;

export class Rounds {
  /** Files that could not be worked on at all. */
  readonly problems: string[] = [];
  readonly #files = new Map<string, FileToMend | undefined>();
  /** The mends that have stood a run, and the sites that they were planned for. */
  readonly #accepted = new Map<FileToMend, { sites: Set<Site>; mending: Mending }>();
  #runs = 0;

  /** `run` serves the mended texts to the command, and writes nothing. */
  constructor(
    private readonly open: Open,
    private readonly run: (changes: Mending[]) => Promise<Seen>,
  ) {}

  /** `foreseen` are mended too, once the command has got as far as it can without them. */
  async mend(first: Seen, foreseen: readonly Suspect[] = []): Promise<Mending[]> {
    for (const { file } of foreseen) this.#files.set(file.filename, file);
    let last = await this.#settleAll(first);
    const rest = foreseen.filter(({ file, site }) => !this.#accepted.get(file)?.sites.has(site));
    last = await this.#settleAll(await this.#settle(rest, last));
    for (const { file, findings, siteOf } of this.#byFile(last))
      this.problems.push(...file.writesToMethods(findings, siteOf));
    return [...this.#accepted.values()].map(({ mending }) => mending);
  }

  async #settleAll(first: Seen): Promise<Seen> {
    let last = first;
    for (let batch = this.#suspectsIn(last); batch.length > 0; batch = this.#suspectsIn(last))
      last = await this.#settle(batch, last);
    return last;
  }

  /** Working code must keep working. So a batch that makes the command fail is tried in halves. */
  async #settle(batch: Suspect[], last: Seen): Promise<Seen> {
    const trial = new Map(this.#accepted);
    let hasChanged = false;
    for (const [file, suspects] of groupBy(batch, (each) => each.file)) {
      if (!this.#files.get(file.filename)) continue;
      const old = trial.get(file);
      const sites = new Set([...(old?.sites ?? []), ...suspects.map(({ site }) => site)]);
      const mending = this.#attempt(file.filename, () => file.plan(sites));
      if (mending) trial.set(file, { sites, mending });
      hasChanged ||= !!mending && mending.after.text !== (old?.mending.after ?? file.source).text;
    }
    if (hasChanged && ++this.#runs > MOST_RUNS)
      throw new Stop(`there are still new findings after ${MOST_RUNS} runs.`);
    const mendings = [...trial.values()].map(({ mending }) => mending);
    const next = hasChanged
      ? await this.run(mendings.filter(({ edits }) => edits.length > 0))
      : last;

    for (const file of trial.keys()) {
      if (!next.bypassed?.has(file.filename)) continue;
      this.#giveUp(file.filename, new Error(UNTRIED));
      trial.delete(file);
      this.#accepted.delete(file);
    }

    if (next.passed || !last.passed || !hasChanged) {
      trial.forEach((entry, file) => this.#accepted.set(file, entry));
      return next;
    }
    if (batch.length === 1) {
      batch[0].file.bar(batch[0].site, BREAKS);
      return this.#settle(batch, last);
    }
    const half = Math.ceil(batch.length / 2);
    return this.#settle(batch.slice(half), await this.#settle(batch.slice(0, half), last));
  }

  /** Those that are not settled yet. */
  #suspectsIn(seen: Seen): Suspect[] {
    return [...this.#byFile(seen)].flatMap(({ file, findings, siteOf }) => {
      const settled = this.#accepted.get(file)?.sites ?? new Set();
      const suspects = file.suspectsAmong(findings, siteOf).filter((site) => !settled.has(site));
      return firstOfEach(suspects, file.mender.alikeSites(), settled).map((site) => ({
        file,
        site,
      }));
    });
  }

  /** A file is opened once it has seen a built-in key. */
  *#byFile(seen: Seen): Generator<FileFindings> {
    for (const [filename, findings] of groupBy(seen.findings, ({ file }) => file)) {
      if (!this.#files.has(filename) && findings.some(isBuiltIn))
        this.#files.set(
          filename,
          this.#attempt(filename, () => this.open(filename)),
        );
      const file = this.#files.get(filename);
      if (file)
        yield { file, findings, siteOf: file.siteFinderAfter(this.#accepted.get(file)?.mending) };
    }
  }

  #attempt<Result>(filename: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.#giveUp(filename, error);
      return undefined;
    }
  }

  #giveUp(filename: string, error: unknown): void {
    this.problems.push(problemIn(filename, error));
    this.#files.set(filename, undefined);
  }
}

/**
 * Of the lookups of one key in one object, the first may keep the key from the rest, which then
 * need no mend. If it did not, they all get one in the next round.
 */
function firstOfEach(suspects: Site[], groups: Site[][], settled: ReadonlySet<Site>): Site[] {
  const untouched = groups.filter((group) => !group.some((site) => settled.has(site)));
  const groupOf = new Map(untouched.flatMap((group) => group.map((site) => [site, group])));
  return [...groupBy(suspects, (site) => groupOf.get(site) ?? site).values()].map(
    ([first]) => first,
  );
}
