/** Which findings of an audit are listed, and which fail it. */
import { AUDIT_RULES, type AuditRule, COVER_TEXTS, isOpen, paragraphOf } from "../../../core/src";
import type { Audit, Found } from "../findings/collect";
import { plural } from "../terminal";

export interface ViewFlags {
  failOn: AuditRule | "none";
  all?: boolean;
  onlyOpen?: boolean;
}

export interface View extends Audit {
  /** Those that are shown in full. The rest are counted. */
  listed: Found[];
  failing: Found[];
}

export function viewOf(audit: Audit, { failOn, all, onlyOpen }: ViewFlags): View {
  const findings = audit.findings.filter(({ cover }) => !onlyOpen || isOpen(cover));
  const fatal = AUDIT_RULES.slice(0, AUDIT_RULES.indexOf(failOn as AuditRule) + 1);
  const standing = findings.filter(({ accepted }) => !accepted);
  return {
    ...audit,
    findings,
    listed: all
      ? findings
      : standing.filter(({ rule }) => rule === "pollution" || fatal.includes(rule)),
    failing: standing.filter(({ rule }) => fatal.includes(rule)),
  };
}

/** Such as "Findings in 3 files: 1 pollution, 0 dictionary, 2 loop, 1 accepted." */
export function countsOf({ findings, files }: View): string {
  const kindOf = ({ rule, accepted }: Found): string => (accepted ? "accepted" : rule);
  const counts = [...AUDIT_RULES, "accepted"]
    .map((kind) => `${findings.filter((each) => kindOf(each) === kind).length} ${kind}`)
    .filter((count) => count !== "0 accepted");
  return `Findings in ${plural(files, "file")}: ${counts.join(", ")}.`;
}

export const describeBriefly = (finding: Found): string =>
  `${paragraphOf(finding)} ${COVER_TEXTS[finding.cover]}`;
