/** An audit in ownkey's own JSON format. It has every finding. */
import { portablePath, type Span, type Step } from "../../../core/src";
import type { Quoted } from "../findings/collect";
import { toJson } from "../terminal";
import type { View } from "./view";

const AUDIT_VERSION = 1;

const withPath = <Item extends { file: string }>(item: Item): Item => ({
  ...item,
  file: portablePath(process.cwd(), item.file),
});

const placeOf = ({ file, line, column, endLine, endColumn }: Span): object =>
  withPath({ file, line, column, endLine, endColumn });

const stepOf = (step: Step): object => ({ ...placeOf(step), note: step.note });
const quoteOf = (quoted: Quoted): object => ({ ...placeOf(quoted), code: quoted.code });

export function asJson({ findings, files, problems, skipped, notSeen }: View): string {
  return toJson({
    version: AUDIT_VERSION,
    findings: findings.map((finding) => {
      const { rule, rank, message, origin, read, write, partialDefence, steps } = finding;
      return {
        rule,
        ...placeOf(finding),
        rank,
        message,
        origin: origin && { ...stepOf(origin), kind: origin.kind },
        read: read && quoteOf(read),
        write: write && quoteOf(write),
        partialDefence: partialDefence && stepOf(partialDefence),
        input: finding.input,
        steps: steps.map(stepOf),
        config: finding.cover,
        accepted: finding.accepted?.reason,
      };
    }),
    files,
    skipped: skipped.map(withPath),
    notSeen: notSeen.map(withPath),
    errors: problems.map(withPath),
  });
}
