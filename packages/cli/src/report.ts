/** Reads a report, saving every whole finding from one that a killed writer has damaged. */
import {
  CONSTRUCTS,
  type Entry,
  LINE_START,
  REPORT_VERSION,
  SUPPLIERS,
  isObject,
} from "../../core/src";
import { UsageError } from "./failure";
import { isCount, readStored, requireVersion } from "./stored";
import { complain, plural, shown } from "./terminal";

export const REPORT_NAME = "ownkey-report.jsonl";

export interface Report {
  entries: Entry[];
  /** The numbers of the lines that hold something other than a finding. */
  damagedLines: number[];
}

export function readReport(file: string): Report {
  const { text } = readStored(file);
  const report = parseReport(text, file);
  if (report.entries.length === 0 && !isCutOff(text.trim())) {
    throw new UsageError(`${shown(file)} is not a report: no line of it is a finding in JSON.`);
  }
  return report;
}

export function parseReport(text: string, file: string): Report {
  const report: Report = { entries: [], damagedLines: [] };
  for (const [index, line] of text.split(/\r\n|[\r\n]/).entries()) {
    const values = parseLine(line);
    for (const value of values) {
      if (isObject(value) && "construct" in value) {
        requireVersion(value, REPORT_VERSION, `${shown(file)}:${index + 1}`);
      }
      if (isEntry(value)) report.entries.push(value);
    }
    if (!values.every(isEntry)) report.damagedLines.push(index + 1);
  }
  return report;
}

export function warnOfDamage(file: string, { damagedLines }: Report): void {
  if (damagedLines.length === 0) return;
  const count = plural(damagedLines.length, "cut-off or invalid line");
  complain(`${shown(file)}:${damagedLines[0]}: skipped ${count}.`);
}

/** The next writer goes on where a killed one stopped, so a line can hold a stump and a finding. */
function parseLine(line: string): unknown[] {
  if (line.trim() === "") return [];
  const whole = parse(line);
  if (whole !== undefined) return [whole];
  const [stump, ...rest] = line.split(LINE_START);
  return [...(stump ? [stump] : []), ...rest.map((piece) => LINE_START + piece)].map(parse);
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Whether the text is empty, or is a first finding whose writer was killed. */
function isCutOff(text: string): boolean {
  const start = `${LINE_START}${REPORT_VERSION},"file":`;
  return start.startsWith(text) || (text.startsWith(start) && parse(text) === undefined);
}

function isEntry(value: unknown): value is Entry {
  return (
    isObject(value) &&
    [value.file, value.root, value.key, value.prototype].every((x) => typeof x === "string") &&
    [value.line, value.column].every((x) => isCount(x) && x > 0) &&
    CONSTRUCTS.some((construct) => construct === value.construct) &&
    SUPPLIERS.some((supplier) => supplier === value.supplier) &&
    (value.source === undefined || isFingerprint(value.source))
  );
}

function isFingerprint(value: unknown): boolean {
  if (!isObject(value) || typeof value.hash !== "string" || !isCount(value.offset)) return false;
  const { excerpt } = value;
  return (
    excerpt === undefined ||
    (isObject(excerpt) &&
      typeof excerpt.hash === "string" &&
      [excerpt.before, excerpt.after].every(isCount))
  );
}
