/** Counts a survey's sites, in all and by folder. */
import { dirname } from "node:path";
import { portablePath } from "../../../core/src";
import { compareText, groupBy } from "../group";
import type { Survey } from "./survey";

export interface Counts {
  files: number;
  guarded: number;
  /** Those of `guarded` that are under a looser setting than the project's. */
  relaxed: number;
  proven: number;
  optedOut: number;
  reportOnly: number;
}

export function tally(files: Survey["files"]): Counts {
  const sites = files.flatMap(({ sites }) => sites);
  const guarded = sites.filter(({ status }) => status === "guarded");
  return {
    files: files.length,
    guarded: guarded.length,
    relaxed: guarded.filter(({ loosenedBy }) => loosenedBy).length,
    proven: sites.filter(({ status }) => status === "proven").length,
    optedOut: sites.filter(({ status }) => status === "opted-out").length,
    reportOnly: sites.filter(({ status }) => status === "report-only").length,
  };
}

/** Each file counts once, in the folder that holds it or in that folder's ancestor at `depth`. */
export function tallyFolders(
  files: Survey["files"],
  depth = Infinity,
): ({ folder: string } & Counts)[] {
  const folderOf = ({ file }: { file: string }): string => {
    const steps = portablePath(process.cwd(), dirname(file)).split("/");
    const ups = steps.lastIndexOf("..") + 1;
    return steps.slice(0, ups + depth).join("/") || ".";
  };
  return [...groupBy(files, folderOf)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([folder, inside]) => ({ folder, ...tally(inside) }));
}
