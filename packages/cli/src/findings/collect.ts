/** Audits the files under some paths. `audit` prints the result, and `fix` mends it. */
import { join } from "node:path";
import {
  assess,
  type Assessed,
  AUDIT_RULES,
  type AuditRule,
  type Config,
  importedBy,
  type InspectedSite,
  isInside,
  isPage,
  loadConfig,
  optionsFor,
  packageOf,
  type Position,
  type Reading,
  readingOf,
  readSource,
  type Span,
} from "../../../core/src";
import { problemIn } from "../failure";
import type { CommonFlags } from "../flags";
import { compareText } from "../group";
import { type Input, isScript } from "../inputs";
import { requireCode } from "../survey/find";
import { isOtherLanguage, type NotSeen, unseenPartOf } from "../survey/unseen";
import { shownAt, withProgress } from "../terminal";
import { BATCH_BYTES, filesToAudit, inBatches } from "./files";

export type Quoted = Span & { code: string };

export type FoundSite = Pick<InspectedSite, "offset" | "construct"> & Position & { file: string };

/** A finding that holds on to no syntax tree. */
export interface Found extends Omit<Assessed, "sites" | "read" | "write"> {
  read?: Quoted;
  write?: Quoted;
  sites: FoundSite[];
}

interface Remark {
  file: string;
  message: string;
}

export interface Audit {
  /** The gravest first. */
  findings: Found[];
  /** How many files were read. */
  files: number;
  /** Bad comments and files that do not parse, in the project's own code. */
  problems: Remark[];
  /** Files that do not parse, in dependencies or outside the config. */
  skipped: Remark[];
  /** Comments that accept nothing. */
  idle: Remark[];
  notSeen: NotSeen[];
}

export interface AuditScope {
  rules?: readonly AuditRule[];
  /** Whether to read the packages that the config selects. Those of a flag or a path always are. */
  withPackages?: boolean;
  /** By file, texts that count in place of those on disk. */
  unwritten?: ReadonlyMap<string, string>;
  /** Leaves out the packages that have none of these files. */
  around?: ReadonlySet<string>;
}

const RANKS = ["high", "medium", "low"];
const LONGEST_QUOTE = 80;

/** `selection` is the config under the flags, which choose what is read. They guard nothing. */
export function auditOf(
  inputs: readonly Input[],
  selection: Config,
  flags: CommonFlags,
  { rules = AUDIT_RULES, withPackages = true, unwritten, around }: AuditScope = {},
): Audit {
  requireCode(inputs);
  const { include, exclude, packages, parserPlugins } = flags;
  const config =
    include || exclude || packages
      ? loadConfig(process.cwd(), parserPlugins && { parserPlugins })
      : selection;
  const collector = new Collector(config, rules, new Set(inputs.map(({ path }) => path)));
  const isNamed = (file: string): boolean =>
    inputs.some(({ path }) => isInside(path, file) && packageOf(join(path, "*"), config.root));
  const files = filesToAudit(inputs, selection, flags, (file, error) =>
    collector.fail(file, error),
  ).filter((file) => withPackages || packages || !packageOf(file, config.root) || isNamed(file));
  const batches = inBatches(files).filter(
    (batch) => !around || batch.some((file) => around.has(file)),
  );
  const ends = new Set(batches.map((batch) => batch.at(-1)));
  let readings: Reading[] = [];
  for (const file of withProgress("Auditing", batches.flat())) {
    readings.push(...collector.read(file, unwritten?.get(file)));
    if (!ends.has(file)) continue;
    collector.judge(readings);
    readings = [];
  }

  const inDependency = ({ file }: Found): number => (packageOf(file, config.root) ? 1 : 0);
  collector.result.findings.sort(
    (a, b) =>
      AUDIT_RULES.indexOf(a.rule) - AUDIT_RULES.indexOf(b.rule) ||
      RANKS.indexOf(a.rank) - RANKS.indexOf(b.rank) ||
      inDependency(a) - inDependency(b) ||
      compareText(a.file, b.file) ||
      a.start - b.start,
  );
  return collector.result;
}

class Collector {
  readonly result: Audit = {
    findings: [],
    files: 0,
    problems: [],
    skipped: [],
    idle: [],
    notSeen: [],
  };

  constructor(
    private readonly config: Config,
    private readonly rules: readonly AuditRule[],
    private readonly named: ReadonlySet<string>,
  ) {}

  fail(file: string, error: unknown): void {
    const { problems, skipped } = this.result;
    (this.#isOwn(file) ? problems : skipped).push({ file, message: problemIn(file, error) });
  }

  /** Gives one reading, or none. */
  read(file: string, unwritten?: string): Reading[] {
    try {
      const text = unwritten ?? readSource(file).text;
      const isReadable = isPage(file) || !isOtherLanguage(file);
      const readings = isReadable ? [readingOf(file, text, this.config)] : [];
      const isWhole = isScript(file) || (isPage(file) && !readings[0].isPartial);
      const part = isWhole ? undefined : isPage(file) ? "markup" : unseenPartOf(file, text);
      if (part && this.#isOwn(file)) this.result.notSeen.push({ file, part });
      return readings;
    } catch (error) {
      this.fail(file, error);
      return [];
    }
  }

  /** A file that defeats the analysis costs no other its findings. */
  judge(readings: Reading[]): void {
    if (readings.length === 0) return;
    const context = importedBy(readings, BATCH_BYTES);
    let findings: Assessed[];
    try {
      findings = assess(readings, context, this.rules);
    } catch (error) {
      if (readings.length === 1) return this.fail(readings[0].filename, error);
      const half = Math.ceil(readings.length / 2);
      return [readings.slice(0, half), readings.slice(half)].forEach((part) => this.judge(part));
    }
    const texts = new Map([...readings, ...context].map((it) => [it.filename, it.text]));
    for (const finding of findings) this.result.findings.push(withoutTrees(finding, texts));
    this.result.files += readings.length;
    this.#checkComments(readings, new Set(findings.map(({ accepted }) => accepted)));
  }

  #checkComments(readings: Reading[], used: ReadonlySet<Assessed["accepted"]>): void {
    for (const { filename: file, commentProblems, acceptances } of readings) {
      if (!this.#isOwn(file)) continue;
      const remark = (place: Position, text: string): Remark => ({
        file,
        message: `${shownAt(file, place)}: ${text}`,
      });
      const idle = acceptances.filter((each) => !used.has(each));
      this.result.problems.push(...commentProblems.map((each) => remark(each, each.message)));
      this.result.idle.push(
        ...idle.map((each) => remark(each, "this comment accepts no finding.")),
      );
    }
  }

  /** Whether the user answers for the file. */
  #isOwn(file: string): boolean {
    const { config, named } = this;
    return named.has(file) || (!packageOf(file, config.root) && !!optionsFor(config, file));
  }
}

function withoutTrees(finding: Assessed, texts: ReadonlyMap<string, string>): Found {
  const quoted = (span: Span | undefined): Quoted | undefined => {
    if (!span) return undefined;
    const code = (texts.get(span.file) ?? "").slice(span.start, span.end).replace(/\s+/g, " ");
    const isLong = code.length > LONGEST_QUOTE;
    return { ...span, code: isLong ? `${code.slice(0, LONGEST_QUOTE - 3)}...` : code };
  };
  return {
    ...finding,
    read: quoted(finding.read),
    write: quoted(finding.write),
    sites: finding.sites.map(({ file, site: { offset, construct, line, column } }) => ({
      file,
      offset,
      construct,
      line,
      column,
    })),
  };
}
