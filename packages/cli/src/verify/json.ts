/** A verdict in ownkey's own JSON format. */
import { isAbsolute } from "node:path";
import { portablePath } from "../../../core/src";
import { toJson } from "../terminal";
import { countsOf, passes, type SiteVerdict, type Verdict, worstOf } from "./verdict";

const VERIFY_VERSION = 1;

export function asJson(verdict: Verdict): string {
  const { files, unselected, doubts } = verdict;
  return toJson({
    version: VERIFY_VERSION,
    ok: passes(verdict),
    totals: { files: files.length, ...totalsOf(files.flatMap(({ sites }) => sites)) },
    files: files.map(({ file, sites, outputs, notes }) => ({
      file: pathOf(file),
      status: worstOf(sites),
      outputs: outputs.map(pathOf),
      notes,
      sites: sites.map(({ line, column, construct, status }) => ({
        line,
        column,
        construct,
        status,
      })),
    })),
    unselected: unselected.map(pathOf),
    doubts: doubts.map(({ subject, why }) => ({ subject: pathOf(subject), why })),
  });
}

const pathOf = (name: string): string =>
  isAbsolute(name) ? portablePath(process.cwd(), name) : name;

function totalsOf(sites: SiteVerdict[]): Record<string, number> {
  const counts = countsOf(sites);
  const { guarded, proven, missed, unknown } = counts;
  const [optedOut, reportMode] = [counts["opted-out"], counts["report-mode"]];
  return { guarded, proven, optedOut, reportMode, missed, unknown };
}
