/** The report: JSON Lines, each line a finding that stands alone and carries the version. */
import type { Setting } from "../setting";
import type { Fingerprint } from "./fingerprint";

export const REPORT_VERSION = 1;

/** How every line starts. Inside a JSON string the quotes would be escaped. */
export const LINE_START = '{"version":';

export const CONSTRUCTS = ["loop", "read", "call", "in", "destructure", "write", "update"] as const;
export const SUPPLIERS = ["builtin", "user", "platform", "order"] as const;

/** What report mode hands to its handler. */
export interface Finding {
  file: string;
  line: number;
  column: number;
  construct: (typeof CONSTRUCTS)[number];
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

/** Whether the program counts on this key, so that enforcing would break it. */
export function isReliance({ supplier }: Finding): boolean {
  return supplier === "user" || supplier === "platform";
}

/** The strictest setting under which a reliance still works. */
export function settingFor({ construct, key }: Finding): Setting {
  if (construct === "loop") return { option: "loops", value: "inherited" };
  const writes = construct === "write" || construct === "update";
  const alwaysHidden = key === "constructor" || (writes && key === "__proto__");
  return { option: "lookups", value: alwaysHidden ? "off" : "inherited" };
}
