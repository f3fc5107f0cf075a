/** What an audit is given, and what it finds. */
import type { InspectedSite, Inspection } from "../compile/inspect";

export interface AuditedFile {
  /** Absolute. Relative imports are resolved against these names, and never against the disk. */
  filename: string;
  text: string;
  inspection: Inspection;
}

export type AuditRule = "pollution" | "dictionary" | "loop";

export interface AuditOptions {
  /** All, by default. */
  rules?: readonly AuditRule[];
  /** Called before a file's sites are judged. */
  onFile?(file: AuditedFile): void;
}

export type Rank = "high" | "medium" | "low";

/** A stretch of one file. Lines and columns count from 1, and the end is just past it. */
export interface Span {
  /** The `filename` that was given. */
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** Offsets in the text. */
  start: number;
  end: number;
}

export interface Step extends Span {
  /** What happens here, as in "the key is a part of the parameter `path`". It may quote code. */
  note: string;
}

export interface KeyOrigin extends Step {
  /** `input` is a request, parsed text or the like. A `parameter` has callers that are out of sight. */
  kind: "input" | "parameter" | "unknown";
}

/** It starts where `scan` and `run` place the first of its `sites`: at the key, or at the `for`. */
export interface AuditFinding extends Span {
  rule: AuditRule;
  rank: Rank;
  /** One sentence. It may quote code. */
  message: string;
  /** Where the key comes from. A loop has none. */
  origin?: KeyOrigin;
  /** From the origin to the harm, in the order in which they run. */
  steps: Step[];
  /** The lookup that can give something inherited. */
  read?: Span;
  /** The write to what was read, or a loop's copy of a key. */
  write?: Span;
  /** What would do harm, as in `the path "__proto__.polluted"`. */
  input: string;
  /** A check that stops some harmful keys. Its note says which it lets through. */
  partialDefence?: Step;
  /** What a guard or a mend must cover. These are the inspections' own objects. There is at least one. */
  sites: { file: string; site: InspectedSite }[];
}
