/** What the command, SARIF and ESLint say of each rule. The gravest comes first. */
import type { AuditRule, AuditFinding } from "../audit/finding";

export const RULE_TEXTS: Record<AuditRule, { summary: string; harm: string; advice: string }> = {
  pollution: {
    summary: "A key from outside leads to an object that is then written",
    harm: 'A key such as "__proto__" or "constructor" leads to a prototype, and the write then changes every object that inherits from it.',
    advice: "Follow only keys that the object owns.",
  },
  dictionary: {
    summary: "A plain object is used as a table, and a miss is relied on",
    harm: 'A key such as "constructor" or "toString" is found in every plain object, so the code takes it for an entry.',
    advice: "Use a Map or Object.create(null), or test the key with Object.hasOwn.",
  },
  loop: {
    summary: "A for...in loop has no own-key test",
    harm: "It also visits each enumerable key that other code has put on a prototype.",
    advice: "Loop over Object.keys, or start the body with an own-key test.",
  },
};

export const AUDIT_RULES = Object.keys(RULE_TEXTS) as AuditRule[];

/** A finding where there is room for one paragraph. It quotes the user's code as it is. */
export function paragraphOf(
  finding: Pick<AuditFinding, "message" | "partialDefence" | "input">,
): string {
  const { message, partialDefence, input } = finding;
  const check = partialDefence ? ` Not enough: ${partialDefence.note}.` : "";
  return `${message}${check} Harmful input: ${input}.`;
}
