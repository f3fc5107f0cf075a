/** `ownkey fix`: chooses the sites, asks core for their mends, and writes those. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Config, Entry, Site } from "../../../core/src";
import { writeAll, writeChange } from "../edit/write";
import { problemIn, Stop, UsageError } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { compareText, groupBy } from "../group";
import { resolveInputs } from "../inputs";
import { siteFinder } from "../project/locate";
import { Project } from "../project/project";
import { readReport, REPORT_NAME, warnOfDamage } from "../report";
import { findScripts } from "../survey/find";
import { isOtherLanguage } from "../survey/unseen";
import { note, plural, shown, withProgress } from "../terminal";
import { whyUnwatched } from "../trial/coverage";
import { withRunner } from "../trial/runner";
import { type FileToMend, isBuiltIn, type Mending } from "./file";
import { type Open, opener } from "./open";
import { formatted } from "./prettier";
import { Rounds } from "./rounds";
import { type FixResult, summarize } from "./summary";

export interface FixFlags extends CommonFlags {
  dryRun?: boolean;
  allLoops?: boolean;
}

interface Job {
  config: Config;
  flags: FixFlags;
  project: Project;
  open: Open;
}

/** `words` are a command if `isCommand`, and else paths or a report. */
export async function fix(words: string[], isCommand: boolean, flags: FixFlags): Promise<number> {
  const config = configFrom(flags);
  if (isCommand && (flags.allLoops || !words[0]))
    throw new UsageError("give a command after --, or --all-loops and paths.");
  if (flags.allLoops && words.length === 0)
    throw new UsageError("--all-loops needs a file or a folder.");
  if (!isCommand && !flags.allLoops && words.length > 1)
    throw new UsageError("give one report, or put -- before a command.");

  const project = new Project(config);
  const job = { config, flags, project, open: opener(config, project, !flags.allLoops) };
  const work = isCommand ? byCommand : flags.allLoops ? allLoops : byReport;
  return summarize(await work(words, job), config.root, flags.dryRun ?? false);
}

function byCommand(command: string[], { flags, open }: Job): Promise<FixResult> {
  return withRunner(command, flags, async (runner) => {
    const first = await runner.run("report", "report mode");
    const unwatched = whyUnwatched(first.coverage);
    if (unwatched) throw new Stop(unwatched);
    const rounds = new Rounds(open, (changes) => runner.run("report", "report mode", { changes }));
    const mendings = await Promise.all((await rounds.mend(first)).map(formatted));
    await runner.checkInterrupted();
    if (!flags.dryRun) await writeAll(mendings.filter(({ before, after }) => after !== before));
    return { mendings, problems: rounds.problems };
  });
}

async function byReport([path = REPORT_NAME]: string[], job: Job): Promise<FixResult> {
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

/** The default report, if there is one, shows which loops mean to inherit. */
async function allLoops(paths: string[], job: Job): Promise<FixResult> {
  const unread: string[] = [];
  const scripts = findScripts(
    resolveInputs(paths),
    { ...job.config, packages: [] },
    (file, error) => unread.push(problemIn(file, error)),
  );
  const isLoop = ({ construct }: Site | Entry): boolean => construct === "loop";
  const entries = existsSync(REPORT_NAME) ? readReport(resolve(REPORT_NAME)).entries : [];
  const byFile = groupBy(entries.filter(isLoop), (entry) => job.project.fileOf(entry));

  const filenames = scripts.filter((file) => !isOtherLanguage(file));
  const { mendings, problems } = await mendEach(filenames, job, (file) => {
    const seen = byFile.get(file.filename);
    if (seen) file.suspectsAmong(seen, siteFinder(file.source.text, file.sites));
    return file.sites.filter(isLoop);
  });
  return { mendings, problems: [...unread, ...problems] };
}

/** A file that fails stops no other. */
async function mendEach(
  filenames: readonly string[],
  { flags, open }: Job,
  choose: (file: FileToMend) => Site[],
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
