/** `ownkey build`: transforms files into a folder, or one file to standard output. */
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Config, isComponent, isDeclarations, optionsFor } from "../../../core/src";
import { EXIT, problemIn, UsageError } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { type Input, isScript, OUTPUT_MARK, resolveInputs, withNamedPackages } from "../inputs";
import { complain, note, plural, shown, withProgress } from "../terminal";
import { writeOutput } from "../edit/write";
import { emit, type MapKind } from "./emit";
import { planBuild } from "./plan";

export interface BuildFlags extends CommonFlags {
  outDir?: string;
  sourceMaps?: MapKind;
  copyFiles: boolean;
}

export async function build(paths: string[], flags: BuildFlags): Promise<number> {
  const inputs = resolveInputs(paths);
  const config = withNamedPackages(configFrom(flags), inputs);
  if (flags.outDir === "") throw new UsageError("--out-dir is empty.");
  if (flags.outDir !== undefined) return buildToFolder(inputs, flags.outDir, config, flags);
  if (inputs.length > 1 || inputs[0].isFolder) {
    throw new UsageError("only one file can go to standard output. Add --out-dir <dir>.");
  }
  if (flags.sourceMaps === "file") {
    throw new UsageError("--source-maps file needs --out-dir. Try --source-maps inline.");
  }
  return buildToStandardOutput(inputs[0].path, config, flags.sourceMaps ?? "none");
}

function buildToStandardOutput(file: string, config: Config, maps: MapKind): number {
  try {
    if (!isScript(file) && !isDeclarations(file)) {
      throw new Error("not the name of a JavaScript or TypeScript file.");
    }
    if (!optionsFor(config, file)) complain(`${shown(file)} is excluded, so it stays as it is.`);
    const emitted = isScript(file) ? emit(file, file, config, maps) : undefined;
    process.stdout.write(emitted?.code ?? readFileSync(file));
    return EXIT.ok;
  } catch (error) {
    complain(problemIn(file, error));
    return EXIT.failed;
  }
}

async function buildToFolder(
  inputs: Input[],
  folder: string,
  config: Config,
  flags: BuildFlags,
): Promise<number> {
  const maps = flags.sourceMaps ?? "file";
  const { outDir, jobs, problems, needsMark } = planBuild(inputs, folder, maps === "file");
  problems.forEach(complain);
  if (needsMark) await writeOutput(join(outDir, OUTPUT_MARK), "The output of ownkey build.\n");

  const counts = { guarded: 0, unchanged: 0, copied: 0, failed: problems.length };
  const newMaps = new Set<string>();
  const scripts = jobs.filter((job) => job.isScript);
  const others = flags.copyFiles ? jobs.filter((job) => !job.isScript) : [];
  for (const job of withProgress("Building", [...scripts, ...others])) {
    const { from, to } = job;
    if (newMaps.has(to)) continue;
    try {
      const emitted = job.isScript ? emit(from, to, config, maps) : undefined;
      const permissions = statSync(from).mode & 0o777;
      if (emitted?.map) {
        await writeOutput(`${to}.map`, emitted.map, permissions & 0o666);
        newMaps.add(`${to}.map`);
      }
      await writeOutput(to, emitted?.code ?? readFileSync(from), permissions);
      counts[emitted ? "guarded" : job.isScript ? "unchanged" : "copied"]++;
    } catch (error) {
      complain(problemIn(from, error));
      counts.failed++;
    }
  }

  const components = others.filter(({ from }) => isComponent(from)).length;
  if (components) {
    complain(
      `${plural(components, "Vue, Svelte or Astro file")} copied without guards, which take a bundler plugin.`,
    );
  }
  note(
    `Built ${plural(counts.guarded + counts.unchanged, "script")} to ${shown(outDir)}: ` +
      `${counts.guarded} guarded, ${counts.unchanged} unchanged.` +
      (counts.copied ? ` Copied ${plural(counts.copied, "other file")}.` : "") +
      (counts.failed ? ` ${plural(counts.failed, "file")} failed.` : ""),
  );
  return counts.failed ? EXIT.failed : EXIT.ok;
}
