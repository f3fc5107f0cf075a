/** A survey in ownkey's own JSON format. */
import { portablePath } from "../../../core/src";
import { toJson } from "../terminal";
import type { Survey } from "../survey/survey";
import { tally, tallyFolders } from "../survey/tally";

const SCAN_VERSION = 1;

export function asJson(
  { files, problems, unguarded, notSeen }: Survey,
  { depth }: { depth?: number },
): string {
  const pathOf = (file: string): string => portablePath(process.cwd(), file);
  return toJson({
    version: SCAN_VERSION,
    totals: tally(files),
    folders: tallyFolders(files, depth),
    files: files.map(({ file, sites }) => ({
      file: pathOf(file),
      sites: sites.map(({ line, column, construct, status, option, value, loosenedBy }) => ({
        line,
        column,
        construct,
        status,
        setting: `${option}=${value}`,
        loosenedBy,
      })),
    })),
    unguarded: unguarded.map(({ file, message }) => ({ file: pathOf(file), message })),
    notSeen: notSeen.map(({ file, part }) => ({ file: pathOf(file), part })),
    errors: problems.map(({ file, message }) => ({ file: pathOf(file), message })),
  });
}
