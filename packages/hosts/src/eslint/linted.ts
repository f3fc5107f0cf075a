/** The file that is being linted, as `audit` reads it. The rules share one reading. */
import { dirname, resolve } from "node:path";
import type { Rule } from "eslint";
import {
  assess,
  type Assessed,
  type AuditRule,
  causeOf,
  type Config,
  engineHasOwn,
  importedBy,
  isComponent,
  isSourceFile,
  loadConfig,
  loadMender,
  type Mender,
  type Edit,
  type Reading,
  readingOf,
} from "../../../core/src";

/** How much imported text is read to see whether a check in it settles a finding. */
const IMPORTED_ROOM = 200_000;

/** Oxlint gives every file the same `sourceCode`, so that cannot be the key. */
let last: LintedFile | undefined;

export function lintedFile(context: Rule.RuleContext, program: object): LintedFile {
  if (last?.program !== program)
    last = new LintedFile(program, resolve(context.cwd, context.filename), context.sourceCode.text);
  return last;
}

export class LintedFile {
  /** Nothing if ownkey cannot parse the file. */
  readonly reading: Reading | undefined;
  /** Why the config could not be read, if it could not. */
  readonly configProblem: string | undefined;
  #imported: Reading[] | undefined;
  #ofAllRules: Assessed[] | undefined;
  #mender: Mender | undefined;

  constructor(
    readonly program: object,
    filename: string,
    text: string,
  ) {
    let config: Config | undefined;
    try {
      config = loadConfig(dirname(filename));
    } catch (error) {
      this.configProblem = causeOf(error);
    }
    // A parser may read TypeScript in any file, and a linter may have cut a file to its script.
    const isKnown = isSourceFile(filename) || (isComponent(filename) && /<script|^---/m.test(text));
    for (const extension of [isKnown ? undefined : ".js", ".ts", ".tsx"])
      this.reading ??= orNothing(() => readingOf(filename, text, config, extension));
  }

  /** Pollution hides the lesser findings at its sites, so the other rules need that one too. */
  findingsOf(rule: AuditRule): Assessed[] {
    const findings =
      rule === "pollution" ? this.#assess([rule]) : (this.#ofAllRules ??= this.#assess());
    return findings.filter((finding) => finding.rule === rule);
  }

  /** Other files are read only if this one has a finding, since a check in them may settle it. */
  #assess(rules?: AuditRule[]): Assessed[] {
    const { reading } = this;
    const alone = reading && orNothing(() => assess([reading], [], rules));
    if (!reading || !alone?.length) return [];
    const imported = (this.#imported ??= importedBy([reading], IMPORTED_ROOM));
    if (imported.length === 0) return alone;
    return orNothing(() => assess([reading], imported, rules)) ?? alone;
  }

  /** What `ownkey fix` would write, if it can mend all of the finding's sites in this file. */
  mendOf({ rule, sites }: Assessed): Edit[] | undefined {
    const { text, inspection, filename } = this.reading as Reading;
    if (sites.some(({ file }) => file !== filename)) return undefined;
    return orNothing(() => {
      const circumstances = { filename, engineHasOwn: engineHasOwn(filename) };
      this.#mender ??= new (loadMender().Mender)(text, inspection, circumstances);
      const found = sites.map(({ site }) => site);
      const { edits, verdicts } = this.#mender.plan(
        rule === "pollution" ? this.#mender.withEarlierAlike(found) : found,
      );
      return edits.length > 0 && verdicts.every(({ kind }) => kind === "mended")
        ? edits
        : undefined;
    });
  }
}

/** No file may end a lint run. `ownkey audit` names those that it cannot read. */
function orNothing<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
