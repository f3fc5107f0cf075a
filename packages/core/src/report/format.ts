/** The report: JSON Lines, each line a finding that stands alone and carries the version. */
import type { GuardedSite } from "../../../common/src";
import type { Fingerprint } from "./fingerprint";

export const REPORT_VERSION = 1;

/** How every line starts. Inside a JSON string the quotes would be escaped. */
export const LINE_START = '{"version":';

export const SUPPLIERS = ["builtin", "user", "platform", "order"] as const;

/** What report mode hands to its handler. */
export interface Finding extends GuardedSite {
  file: string;
  key: string;
  supplier: (typeof SUPPLIERS)[number];
  prototype: string;
}

export interface Entry extends Finding {
  version: typeof REPORT_VERSION;
  /** Where `ownkey run` ran, so that another checkout can use the report. */
  root: string;
  /** Absent if the file could not be read, or was saved while the program ran. */
  source?: Fingerprint;
}
