/** An audit in SARIF, for code-scanning tools. */
import { AUDIT_RULES, type AuditRule, RULE_TEXTS } from "../../../core/src";
import { type SarifRule, toSarif } from "../sarif/sarif";
import { unseenNotice } from "../survey/unseen";
import { describeBriefly, type View } from "./view";

/** GitHub shows a rule with a `security-severity` among the security alerts. */
const GRADES: Record<AuditRule, Pick<SarifRule, "level" | "properties">> = {
  pollution: {
    level: "error",
    properties: {
      tags: ["security", "external/cwe/cwe-1321"],
      "security-severity": "7.5",
      precision: "high",
    },
  },
  dictionary: {
    level: "warning",
    properties: { tags: ["correctness"], "problem.severity": "warning", precision: "medium" },
  },
  loop: {
    level: "note",
    properties: { tags: ["correctness"], "problem.severity": "recommendation", precision: "low" },
  },
};

/** GitHub ignores suppressions, so an accepted finding is there only if it is listed. */
export function asSarif({ findings, listed, problems, skipped, notSeen }: View): string {
  const rules = AUDIT_RULES.map((id): [string, SarifRule] => {
    const { summary, harm, advice } = RULE_TEXTS[id];
    const help = `${advice} To accept a finding, write "// ownkey-accept ${id}: a reason" above it.`;
    return [id, { ...GRADES[id], summary, description: `${summary}. ${harm}`, help }];
  });
  const isListed = new Set(listed);
  return toSarif({
    category: "ownkey-audit",
    rules: Object.fromEntries(rules),
    results: findings
      .filter((finding) => !finding.accepted || isListed.has(finding))
      .map((finding) => ({
        rule: finding.rule,
        message: describeBriefly(finding),
        span: finding,
        flow: finding.steps,
        accepted: finding.accepted?.reason,
      })),
    notices: [
      ...problems.map((each) => ({ level: "error", ...each }) as const),
      ...skipped.map((each) => ({ level: "note", ...each }) as const),
      ...notSeen.map(unseenNotice),
    ],
  });
}
