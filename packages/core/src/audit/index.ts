/** Finds the dangerous sites of a package without running it. audit.ts says how. */
import { lazy } from "../lazy";
import type { AuditedFile, AuditOptions, AuditFinding } from "./finding";

export type * from "./finding";

const loadAnalysis = lazy<typeof import("./audit")>("./audit/audit");

/** Give it one file, or all of a package's. It reads no other, and changes nothing. */
export function audit(files: readonly AuditedFile[], options: AuditOptions = {}): AuditFinding[] {
  return loadAnalysis().findingsIn(files, options);
}
