/**
 * Appends findings to a report, from inside the program under watch. That program may have planted
 * keys on `Object.prototype`, faked the clock or replaced `fs`, so objects that Node reads have no
 * prototype and functions are taken at load.
 */
import fs from "node:fs";
import {
  appendLine,
  causeOf,
  type Entry,
  Fingerprinter,
  type Finding,
  type Fingerprint,
  printable,
  REPORT_VERSION,
  sourceFrom,
  withOpen,
} from "../../../core/src";

const { readFileSync, statSync, writeSync } = fs;
const { now } = Date;
const { stringify } = JSON;
const startedAt = now();

/**
 * Each test file's sandbox reports the same findings again. This many lines are remembered, to
 * skip repeats.
 */
const MOST_REMEMBERED = 50_000;

const bare = <Fields extends object>(fields: Fields): Fields => Object.setPrototypeOf(fields, null);

export function createRecorder(report: string, root: string): (finding: Finding) => void {
  const written = new Set<string>();
  const fingerprintOf = createFingerprinter();
  let hasComplained = false;

  return (finding) => {
    const { file, line, column, construct, key, supplier, prototype } = finding;
    const entry: Entry = {
      ...{ version: REPORT_VERSION, file, line, column, construct, key, supplier, prototype, root },
      source: fingerprintOf(finding),
    };
    const text = printable(stringify(bare(entry)));
    if (written.has(text)) return;
    if (written.size >= MOST_REMEMBERED) written.clear();
    written.add(text);
    try {
      appendLine(report, text);
    } catch (error) {
      if (!hasComplained)
        writeSync(
          2,
          printable(`ownkey: findings are being lost: ${report}: ${causeOf(error)}.`) + "\n",
        );
      hasComplained = true;
    }
  };
}

function createFingerprinter(): (finding: Finding) => Fingerprint | undefined {
  const bySite = new Map<string, Fingerprint | undefined>();
  let last: { file: string; prints: Fingerprinter } | undefined;

  function take(finding: Finding): Fingerprint | undefined {
    const { file } = finding;
    // The code that runs may be older than a file saved since this process began.
    const { mtimeMs } = statSync(file, bare({ bigint: false as const }));
    if (mtimeMs > startedAt && mtimeMs < now() + 1) return undefined;
    if (last?.file !== file) {
      const bytes = withOpen(file, "r", (descriptor) => readFileSync(descriptor, bare({})));
      last = { file, prints: new Fingerprinter(sourceFrom(bytes, file).text) };
    }
    const print = last.prints.fingerprint(finding);
    return print && bare({ ...print, excerpt: print.excerpt && bare(print.excerpt) });
  }

  return (finding) => {
    const site = `${finding.file}:${finding.line}:${finding.column}`;
    try {
      if (!bySite.has(site)) bySite.set(site, take(finding));
    } catch {
      // The finding is worth having without it, and `pin` says what is missing.
      bySite.set(site, undefined);
    }
    return bySite.get(site);
  };
}
