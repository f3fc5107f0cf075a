/**
 * An audit works backwards from a site, and only as far as that site needs:
 *
 * - objects.ts finds what an object may be, and keys.ts where a key may come from. Both follow
 *   trace.ts through variables, properties, calls and imports.
 * - Each step supposes the attack: that the key is "__proto__", say, or the value `Object.prototype`.
 *   reach.ts drops the branches that cannot run then, and evaluate.ts works out their tests. So a
 *   defence is known by what it does, and not by how it is spelt.
 *
 * Every search has a fixed budget or visits a node once, so the time is linear.
 */
import { blaming } from "../compile/syntax";
import { dictionariesIn } from "./dictionary";
import type { AuditedFile, AuditOptions, AuditRule, AuditFinding, Rank } from "./finding";
import { loopsIn } from "./loop";
import { Pollution } from "./pollution";
import { Project } from "./project";

const RULES: readonly AuditRule[] = ["pollution", "dictionary", "loop"];
const RANKS: readonly Rank[] = ["high", "medium", "low"];

export function findingsIn(files: readonly AuditedFile[], options: AuditOptions): AuditFinding[] {
  const { rules = RULES, onFile } = options;
  const project = new Project(files);
  const pollution = new Pollution(project);
  const others = files.flatMap((file) => {
    onFile?.(file);
    return blaming(file.filename, () =>
      project.modules.unitsOf(file).flatMap((unit) => {
        if (rules.includes("pollution")) pollution.search(unit);
        return [
          ...(rules.includes("dictionary") ? dictionariesIn(project, unit) : []),
          ...(rules.includes("loop") ? loopsIn(project, unit) : []),
        ];
      }),
    );
  });
  const found = pollution.findings();
  // A lookup on the way to a polluting write is reported once.
  const covered = new Set(found.flatMap(({ sites }) => sites.map(({ site }) => site)));
  return [...found, ...others.filter(({ sites }) => !covered.has(sites[0].site))].sort(inOrder);
}

function inOrder(a: AuditFinding, b: AuditFinding): number {
  return (
    RULES.indexOf(a.rule) - RULES.indexOf(b.rule) ||
    RANKS.indexOf(a.rank) - RANKS.indexOf(b.rank) ||
    Number(a.file > b.file) - Number(a.file < b.file) ||
    a.start - b.start
  );
}
