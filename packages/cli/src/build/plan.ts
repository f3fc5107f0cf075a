/** Maps each input file to its output, and refuses a plan that would lose a file. */
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { isInside, realPathOf } from "../../../core/src";
import { problemIn, UsageError } from "../failure";
import { type Input, isScript, OUTPUT_MARK, SKIPPED_NAMES } from "../inputs";
import { shown } from "../terminal";

export interface Job {
  from: string;
  to: string;
  isScript: boolean;
}

export interface Plan {
  outDir: string;
  jobs: Job[];
  /** Files and folders that could not be read. */
  problems: string[];
  /** Whether the output folder is new and lies inside an input folder. */
  needsMark: boolean;
}

/** What a folder holds goes to the top of `folder`, and so does a file named by itself. */
export function planBuild(inputs: readonly Input[], folder: string, writesMaps: boolean): Plan {
  const outDir = realPathOf(resolve(folder));
  if (existsSync(outDir) && !statSync(outDir).isDirectory()) {
    throw new UsageError(`--out-dir ${shown(outDir)} is a file, not a folder.`);
  }
  const problems: string[] = [];
  const found = inputs.flatMap(({ given, path, isFolder }): Job[] => {
    if (!isFolder)
      return [{ from: path, to: join(outDir, basename(given)), isScript: isScript(path) }];
    return walk(path, [path], outDir, problems).map((file) => ({
      ...file,
      to: join(outDir, relative(path, file.from)),
    }));
  });
  const jobs = [...new Map(found.map((job) => [`${job.from}\0${job.to}`, job])).values()];
  refuseClashes(jobs, writesMaps);

  const host = inputs.find(({ path, isFolder }) => isFolder && isInside(path, outDir));
  const isNew = !existsSync(outDir) || readdirSync(outDir).length === 0;
  if (host && !isNew && !existsSync(join(outDir, OUTPUT_MARK))) {
    // The output folder has files but no mark of ours. They may be sources, so none is replaced.
    const taken = jobs.find(({ to }) => existsSync(to) || (writesMaps && existsSync(`${to}.map`)));
    if (taken) {
      throw new UsageError(
        `${shown(taken.to)} would be overwritten, and it lies inside the input ${shown(host.path)}. ` +
          "Choose an --out-dir that is empty or outside the input.",
      );
    }
  }
  return { outDir, jobs, problems, needsMark: host !== undefined && isNew };
}

/** Follows links, but not back into one of the `open` folders. */
function walk(
  folder: string,
  open: string[],
  outDir: string,
  problems: string[],
): Omit<Job, "to">[] {
  return readdirSync(folder)
    .filter((name) => !SKIPPED_NAMES.has(name) && name !== OUTPUT_MARK)
    .sort()
    .flatMap((name) => {
      const from = join(folder, name);
      try {
        const stats = statSync(from);
        if (stats.isFile()) return [{ from, isScript: isScript(from) }];
        if (!stats.isDirectory() || existsSync(join(from, OUTPUT_MARK))) return [];
        const real = realpathSync.native(from);
        if (real === outDir || open.includes(real)) return [];
        return walk(from, [...open, real], outDir, problems);
      } catch (error) {
        problems.push(problemIn(from, error));
        return [];
      }
    });
}

function refuseClashes(jobs: readonly Job[], writesMaps: boolean): void {
  const inputs = new Set(jobs.map(({ from }) => identityOf(from)));
  const claimed = new Map<string, string>();
  for (const { from, to, isScript } of jobs) {
    for (const output of isScript && writesMaps ? [to, `${to}.map`] : [to]) {
      const identity = identityOf(output);
      if (inputs.has(identity)) {
        throw new UsageError(
          `${shown(output)} is an input, and would be overwritten. Choose another --out-dir.`,
        );
      }
      const rival = claimed.get(identity);
      // A script's old map gives way to the new one, which is chained to it.
      if (rival !== undefined && rival !== `${from}.map` && from !== `${rival}.map`) {
        throw new UsageError(
          `${shown(rival)} and ${shown(from)} would both be written to ${shown(output)}. ` +
            "Build a folder that holds both, or build each to its own --out-dir.",
        );
      }
      claimed.set(identity, from);
    }
  }
}

/** The same for two names of one file, through links or on a system that ignores case. */
function identityOf(path: string): string {
  const real = realPathOf(path);
  return process.platform === "linux" ? real : real.normalize().toLowerCase();
}
