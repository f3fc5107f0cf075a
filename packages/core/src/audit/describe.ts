/** Turns places in the code into the positions and words of a finding. */
import type * as t from "@babel/types";
import { endOf, positionOf, startOf } from "../../../babel-plugin/src";
import type { InspectedSite } from "../compile/inspect";
import type { AuditFinding, KeyOrigin, Span, Step } from "./finding";
import type { Origin } from "./keys";
import type { Lead } from "./trace";
import type { Place, Unit } from "./unit";

const MAX_QUOTE = 40;

/** From the start of `node` to the end of `last`. */
export function spanOf({ unit, node }: Place, last: t.Node = node): Span {
  const { filename, text } = unit.file;
  const origin = { filename, source: text };
  const end = positionOf(origin, { loc: last.loc && { ...last.loc, start: last.loc.end } });
  return {
    file: filename,
    ...positionOf(origin, node),
    endLine: end.line,
    endColumn: end.column,
    start: startOf(node),
    end: endOf(last),
  };
}

export function quote({ unit, node }: Place): string {
  const code = unit.file.text.slice(startOf(node), Math.min(endOf(node), startOf(node) + 200));
  const letters = [...code.replace(/\s+/g, " ")];
  return `\`${letters.slice(0, MAX_QUOTE).join("")}${letters.length > MAX_QUOTE ? "…" : ""}\``;
}

export const stepAt = (place: Place, note: string): Step => ({ ...spanOf(place), note });

export function describeOrigin({ kind, lead }: Origin): KeyOrigin {
  const isParameter = kind === "parameter" && lead.node.type !== "CallExpression";
  const source = `${isParameter ? "the parameter " : ""}${quote(lead)}`;
  return { kind, ...stepAt(lead, `the key comes from ${source}`) };
}

/** Where the value passes between `first` and the start of its trace, one step to a line. */
export function stepsAfter(first: Lead, subject: string): Step[] {
  const steps: Step[] = [];
  for (let [last, lead] = [first, first.next]; lead?.next; lead = lead.next) {
    if (lead.unit === last.unit && lead.node.loc?.start.line === last.node.loc?.start.line)
      continue;
    steps.push(stepAt(lead, `${subject} passes through ${quote(lead)}`));
    last = lead;
  }
  return steps;
}

export function sitesOf(unit: Unit, sites: InspectedSite[]): AuditFinding["sites"] {
  return sites.map((site) => ({ file: unit.file.filename, site }));
}

/** The site, and the others in its function that look the same key up in the same object. */
export function withRepeats(unit: Unit, site: InspectedSite): InspectedSite[] {
  return [site, ...unit.repeatsOf(site).filter((each) => each !== site)];
}
