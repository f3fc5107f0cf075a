/** `ownkey run`: runs a command in report mode, then says what enforcing would change. */
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  statSync,
  truncateSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { causeOf, LINE_START } from "../../../core/src";
import { problemIn, UsageError } from "../failure";
import { type CommonFlags, configFrom } from "../flags";
import { parseReport, readReport, warnOfDamage } from "../report";
import { colorsFor, complain, note, plural, shown } from "../terminal";
import { countsOf, describeWatched, whyUnwatched } from "../trial/coverage";
import { gapsIn } from "../trial/gaps";
import { Session } from "../trial/session";
import { runInForeground } from "../trial/spawn";
import { summarize } from "./summary";

export interface RunFlags extends CommonFlags {
  report: string;
  fresh?: boolean;
}

export async function run(command: string[], flags: RunFlags): Promise<number> {
  // A mistake in the config is named once, here, and not by every process of the command.
  configFrom(flags);
  if (command[0] === "") throw new UsageError("the command is empty.");
  const report = resolve(flags.report);
  const earlier = openReport(report, flags.fresh ?? false);

  const session = new Session(flags);
  try {
    const { started, exitCode } = await runInForeground(command, session.prepare("report", report));
    if (!started) return exitCode;
    const coverage = session.coverage();
    const { sites, reached } = countsOf(coverage);
    const isBlind = whyUnwatched(coverage) !== undefined || (sites > 0 && reached === 0);
    try {
      showFindings(report, earlier, isBlind);
    } catch (error) {
      // The exit code is the command's, whatever it has done to the report.
      complain(problemIn(report, error));
    }
    [...coverage.warnings, ...gapsIn(coverage)].forEach(complain);
    if (exitCode !== 0) {
      note(`The command ended with code ${exitCode}, so it may not have run all of its code.`);
    }
    note(`ownkey: ${describeWatched(coverage)}`);
    return exitCode;
  } finally {
    session.close();
  }
}

interface Earlier {
  bytes: Buffer;
  findings: number;
}

/** Makes sure that the file can be appended to, and that it is nothing but a report. */
function openReport(report: string, fresh: boolean): Earlier {
  if (existsSync(report) && !statSync(report).isFile()) {
    throw new UsageError(`--report ${shown(report)} is not a file.`);
  }
  const findings = existsSync(report) ? readReport(report).entries.length : 0;
  let bytes: Buffer;
  try {
    mkdirSync(dirname(report), { recursive: true });
    appendFileSync(report, "");
    if (fresh) truncateSync(report);
    bytes = readFileSync(report);
  } catch (error) {
    throw new UsageError(`cannot write ${shown(report)}: ${causeOf(error)}.`);
  }
  if (bytes.includes(0) && !bytes.includes(LINE_START)) {
    throw new UsageError(
      `${shown(report)} has been saved as UTF-16. Save it as UTF-8, or add --fresh.`,
    );
  }
  return { bytes, findings: fresh ? 0 : findings };
}

function showFindings(report: string, earlier: Earlier, isBlind: boolean): void {
  const bytes = readFileSync(report);
  const isContinued = bytes.subarray(0, earlier.bytes.length).equals(earlier.bytes);
  const added = parseReport(bytes.toString("utf8", isContinued ? earlier.bytes.length : 0), report);
  if (added.damagedLines.length) warnOfDamage(report, readReport(report));

  note("");
  if (added.entries.length) note(summarize(added.entries, report, colorsFor(process.stderr)));
  else if (!isBlind)
    note(
      "ownkey: no findings in the code that ran. Dependencies are watched only with --packages.",
    );
  if (isContinued && earlier.findings) {
    const count = plural(earlier.findings, "finding");
    note(`${shown(report)} also holds ${count} of earlier runs. --fresh starts it anew.`);
  }
}
