/** `ownkey fix`: chooses the sites, asks core for their mends, and writes those. */
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import {
  type AuditRule,
  type Config,
  type Entry,
  isSourceFile,
  type Site,
} from "../../../core/src";
import { writeAll, writeChange } from "../edit/write";
import { problemIn, Stop, UsageError } from "../failure";
import { type Audit, auditOf, type AuditScope } from "../findings/collect";
import { type CommonFlags, configFrom } from "../flags";
import { compareText, groupBy } from "../group";
import { type Input, resolveInputs } from "../inputs";
import { siteFinder } from "../project/locate";
import { Project } from "../project/project";
import { readReport, REPORT_NAME, warnOfDamage } from "../report";
import { findScripts } from "../survey/find";
import { isOtherLanguage } from "../survey/unseen";
import { complain, note, plural, shown, withProgress } from "../terminal";
import { countsOf, whyUnwatched } from "../trial/coverage";
import { withRunner } from "../trial/runner";
import { type FileToMend, isBuiltIn, type Mending } from "./file";
import { Foreseen } from "./foreseen";
import { type Open, opener } from "./open";
import { formatted } from "./prettier";
import { Rounds } from "./rounds";
import { type FixResult, summarize } from "./summary";
import { removePins } from "./unpin";

export interface FixFlags extends CommonFlags {
  dryRun?: boolean;
  allLoops?: boolean;
  audit?: boolean;
  rules?: AuditRule[];
  removePins?: boolean;
}

interface Job {
  config: Config;
  flags: FixFlags;
  project: Project;
  open: Open;
}

type Choose = (file: FileToMend) => Site[];

/** `words` are paths or a report. */
export async function fix(
  words: string[],
  command: string[] | undefined,
  flags: FixFlags,
): Promise<number> {
  const config = configFrom(flags);
  const takesPaths = flags.audit || flags.allLoops || flags.removePins;
  if (command && (flags.allLoops || flags.removePins || !command[0]))
    throw new UsageError("give a command after --, or --all-loops and paths.");
  if (flags.allLoops && words.length === 0)
    throw new UsageError("--all-loops needs a file or a folder.");
  if (!takesPaths && words.length > 1)
    throw new UsageError("give one report, put -- before a command, or add --audit for paths.");

  const project = new Project(config);
  if (flags.removePins) return removePins(scriptsUnder(words, config), config, project, flags);
  const job = {
    config,
    flags,
    project,
    open: opener(config, project, () => !!command || !takesPaths),
  };
  const work = flags.audit ? byAudit : flags.allLoops ? allLoops : byReport;
  const result = await (command ? byCommand(words, command, job) : work(words, job));
  return summarize(result, config.root, flags.dryRun ?? false);
}

const inputsOf = (paths: string[]): Input[] => resolveInputs(paths.length > 0 ? paths : ["."]);

/** No test may send the key that pollutes. So what `audit` says of that is always mended too. */
function byCommand(paths: string[], command: string[], job: Job): Promise<FixResult> {
  const { config, flags, project } = job;
  const inputs = inputsOf(paths);
  return withRunner(command, flags, async (runner) => {
    const first = await runner.run("report", "report mode");
    const unwatched = whyUnwatched(first.coverage);
    if (unwatched) {
      first.gaps.forEach(complain);
      throw new Stop(`${unwatched} With --audit and no command, fix needs no run.`);
    }

    const open = opener(config, project, (name) => first.coverage.files.has(name));
    const foreseen = foresee(inputs, { ...job, open }, flags.audit ? flags.rules : ["pollution"]);
    const suspects = foreseen.filenames.flatMap((name) => {
      const file = foreseen.open(name);
      return file ? foreseen.sitesIn(file).map((site) => ({ file, site })) : [];
    });

    const rounds = new Rounds(job.open, (changes) =>
      runner.run("report", "report mode", { changes }),
    );
    const mendings = await Promise.all((await rounds.mend(first, suspects)).map(formatted));
    await runner.checkInterrupted();
    if (!flags.dryRun) await writeAll(mendings.filter(({ before, after }) => after !== before));
    const [problems, remarks] = [[...first.gaps, ...rounds.problems], []] as string[][];
    (flags.audit ? problems : remarks).push(...foreseen.obstacles);
    const { sites, reached } = countsOf(first.coverage);
    if (sites > 0 && reached === 0) remarks.push("the command ran no site, so it has tested none.");
    return { mendings, problems, remarks };
  });
}

async function byAudit(paths: string[], job: Job): Promise<FixResult> {
  const foreseen = foresee(inputsOf(paths), job, job.flags.rules);
  const { mendings, problems } = await mendEach(
    foreseen.filenames,
    { ...job, open: foreseen.open },
    heedingReport(job, (file) => foreseen.sitesIn(file)),
  );
  return { mendings, problems: [...foreseen.obstacles, ...problems] };
}

/** A dependency is taken only if a path or a flag names it, since the next install undoes its mends. */
function foresee(inputs: Input[], { config, flags, open }: Job, rules?: AuditRule[]): Foreseen {
  const audit = (scope: AuditScope): Audit =>
    auditOf(inputs, config, flags, { ...scope, withPackages: false });
  return new Foreseen(audit, open, rules);
}

async function byReport([path = REPORT_NAME]: string[], job: Job): Promise<FixResult> {
  if (!existsSync(path) || statSync(path).isDirectory() || isSourceFile(path)) {
    const advice = "Write one with ownkey run, or add --audit to mend what ownkey audit finds";
    throw new UsageError(`there is no report at ${shown(resolve(path))}. ${advice}.`);
  }
  const report = readReport(resolve(path));
  warnOfDamage(resolve(path), report);
  const byFile = groupBy(report.entries, (entry) => job.project.fileOf(entry));
  const filenames = [...byFile].flatMap(([name, entries]) => (entries.some(isBuiltIn) ? name : []));

  const beyondMending: string[] = [];
  const { mendings, problems } = await mendEach(filenames.sort(compareText), job, (file) => {
    const entries = byFile.get(file.filename) ?? [];
    const find = siteFinder(file.source.text, file.sites);
    const sites = new Map(entries.map((entry) => [entry, find(entry)]));
    const lost = entries.filter((entry) => isBuiltIn(entry) && !sites.get(entry));
    const count = groupBy(lost, ({ line, column }) => `${line}:${column}`).size;
    if (count > 0)
      note(
        `${shown(file.filename)}: passed over ${plural(count, "site")} that changed after the report.`,
      );
    const siteOf = (entry: Entry): Site | undefined => sites.get(entry);
    beyondMending.push(...file.writesToMethods(entries.filter(siteOf), siteOf));
    return file.suspectsAmong(entries, siteOf);
  });
  return { mendings, problems: [...problems, ...beyondMending] };
}

async function allLoops(paths: string[], job: Job): Promise<FixResult> {
  const { filenames, unread } = scriptsUnder(paths, job.config);
  const { mendings, problems } = await mendEach(
    filenames,
    job,
    heedingReport(job, ({ sites }) => sites.filter(({ construct }) => construct === "loop")),
  );
  return { mendings, problems: [...unread, ...problems] };
}

function scriptsUnder(paths: string[], config: Config): { filenames: string[]; unread: string[] } {
  const unread: string[] = [];
  const scripts = findScripts(inputsOf(paths), { ...config, packages: [] }, (file, error) =>
    unread.push(problemIn(file, error)),
  );
  return { filenames: scripts.filter((file) => !isOtherLanguage(file)), unread };
}

/** The default report, if there is one, shows which sites mean to inherit. */
function heedingReport({ project }: Job, choose: Choose): Choose {
  const entries = existsSync(REPORT_NAME) ? readReport(resolve(REPORT_NAME)).entries : [];
  const byFile = groupBy(entries, (entry) => project.fileOf(entry));
  return (file) => {
    const seen = byFile.get(file.filename);
    if (seen) file.suspectsAmong(seen, siteFinder(file.source.text, file.sites));
    return choose(file);
  };
}

/** A file that fails stops no other. */
async function mendEach(
  filenames: readonly string[],
  { flags, open }: Job,
  choose: Choose,
): Promise<FixResult> {
  const [mendings, problems]: [Mending[], string[]] = [[], []];
  for (const filename of withProgress("Mending", filenames)) {
    try {
      const file = open(filename);
      const sites = new Set(file && choose(file));
      if (!file || sites.size === 0) continue;
      const mending = await formatted(file.plan(sites));
      if (mending.after !== mending.before && !flags.dryRun) await writeChange(mending);
      mendings.push(mending);
    } catch (error) {
      problems.push(problemIn(filename, error));
    }
  }
  return { mendings, problems };
}
