/** What `verify` has seen, in a build's output or in a process. */
import type { Construct, Position } from "../../../core/src";
import { compareText, groupBy } from "../group";

/** From the best to the worst. A file has the worst of its sites'. */
export const STATUSES = [
  "proven",
  "guarded",
  "opted-out",
  "unknown",
  "report-mode",
  "missed",
] as const;

export type Status = (typeof STATUSES)[number];

/** A site as the code that runs has it. Its position is that in the source. */
export interface SiteVerdict extends Position {
  construct: Construct;
  status: Status;
}

/** A file that the config selects. */
export interface FileVerdict {
  /** Absolute. */
  file: string;
  /** Those that the code still has. A bundler drops the unused ones. */
  sites: SiteVerdict[];
  /** The built files that hold its code. */
  outputs: string[];
  /** The causes of what is missed or unknown, as sentences. */
  notes: string[];
}

/** Something that could not be judged: a built file, a source, a process. */
export interface Doubt {
  /** An absolute path, or a few words. */
  subject: string;
  /** Why, and what to turn on, as sentences. */
  why: string;
}

export interface Verdict {
  files: FileVerdict[];
  /** Code that the config does not select: absolute paths, or the names that a tool gave it. */
  unselected: string[];
  doubts: Doubt[];
}

const rankOf = (status: Status): number => STATUSES.indexOf(status);

export const fails = (status: Status): boolean => rankOf(status) >= rankOf("unknown");

export const worstOf = (items: readonly { status: Status }[]): Status =>
  STATUSES[items.reduce((worst, { status }) => Math.max(worst, rankOf(status)), 0)];

export function passes({ files, doubts }: Verdict): boolean {
  return doubts.length === 0 && !files.some(({ sites }) => fails(worstOf(sites)));
}

export function countsOf(sites: readonly SiteVerdict[]): Record<Status, number> {
  const counts = Object.fromEntries(STATUSES.map((status) => [status, 0]));
  for (const { status } of sites) counts[status]++;
  return counts as Record<Status, number>;
}

export function doubting(subject: string, why: string): Verdict {
  return { files: [], unselected: [], doubts: [{ subject, why }] };
}

/** One sorted verdict, with each thing once. Of a site's copies, the worst counts. */
export function combined(parts: readonly Partial<Verdict>[]): Verdict {
  const copies = groupBy(
    parts.flatMap(({ files = [] }) => files),
    ({ file }) => file,
  );
  const doubts = groupBy(
    parts.flatMap((part) => part.doubts ?? []),
    ({ subject, why }) => `${subject}\0${why}`,
  );
  return {
    files: [...copies.values()].map(combinedFile).sort((a, b) => compareText(a.file, b.file)),
    unselected: distinct(parts.flatMap(({ unselected = [] }) => unselected)),
    doubts: distinct([...doubts.keys()]).flatMap((key) => doubts.get(key)?.[0] ?? []),
  };
}

function combinedFile(copies: FileVerdict[]): FileVerdict {
  const bySite = groupBy(
    copies.flatMap(({ sites }) => sites),
    ({ line, column, construct }) => `${line}:${column} ${construct}`,
  );
  return {
    file: copies[0].file,
    sites: [...bySite.values()]
      .map((each) => ({ ...each[0], status: worstOf(each) }))
      .sort((a, b) => a.line - b.line || a.column - b.column),
    outputs: distinct(copies.flatMap(({ outputs }) => outputs)),
    notes: distinct(copies.flatMap(({ notes }) => notes)),
  };
}

const distinct = (texts: string[]): string[] => [...new Set(texts)].sort(compareText);
