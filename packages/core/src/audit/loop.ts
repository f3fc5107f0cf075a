/** The rule `loop`: a `for...in` with no own-key test. */
import type * as t from "@babel/types";
import { contains, isCall, isMember, loopVariable } from "../../../babel-plugin/src";
import { quote, sitesOf, spanOf, stepAt } from "./describe";
import type { AuditFinding } from "./finding";
import { isAlways, isArray, isBare, ObjectTrace } from "./objects";
import type { Project } from "./project";
import { leadAt } from "./trace";
import type { Unit } from "./unit";

/** How many uses of the key are looked at, from the loop's start on. */
const MAX_USES = 40;

export function loopsIn(project: Project, unit: Unit): AuditFinding[] {
  return unit.sites.flatMap((site) => {
    const loop = site.node;
    if (loop.type !== "ForInStatement" || unit.ownTests.isFiltered(loop)) return [];
    const users = usersOfKey(unit, loop);
    const subject = { unit, node: site.object ?? loop.right };
    const isOwnTest = (node: t.Node): boolean => {
      const [object] = (isCall(node) && unit.ownTests.testedBy(node)) || [];
      return !!object && unit.identityOf(object) === unit.identityOf(subject.node);
    };
    if (users.some(isOwnTest)) return [];
    const sources = new ObjectTrace(project).sourcesOf(leadAt(unit, subject.node), 40);
    if (isAlways(sources, isBare)) return [];

    const array = sources.made.every(isArray) ? sources.made[0] : undefined;
    const copy = users.find((node) => isMember(node) && unit.tree.isAssigned(node));
    const write = copy && { unit, node: copy };
    const head = spanOf({ unit, node: loop }, loop.right);
    const note = `the loop visits the keys that ${array ? "the array " : ""}${quote(subject)} inherits`;
    return {
      rule: "loop",
      rank: array ? "high" : write ? "medium" : "low",
      ...head,
      message: `T${note.slice(1)}${write ? `, and ${quote(write)} copies them` : ""}.`,
      steps: [
        ...(array ? [stepAt(array, "the array is made here")] : []),
        { ...head, note },
        ...(write ? [stepAt(write, `${quote(write)} copies the key`)] : []),
      ],
      write: write && spanOf(write),
      input: `any enumerable key on ${array ? "Array" : "Object"}.prototype`,
      sites: sitesOf(unit, [site]),
    };
  });
}

/** The expressions in the loop's body that its key is an operand of. */
function usersOfKey(unit: Unit, loop: t.ForInStatement): t.Node[] {
  const key = loopVariable(loop);
  const uses = key ? unit.usesOf(key) : [];
  const first = firstFrom(uses, (node) => (node.start ?? 0) >= (loop.body.start ?? 0));
  return uses
    .slice(first, first + MAX_USES)
    .filter((node) => contains(loop.body, node))
    .map((node) => unit.tree.userOf(node));
}

/** The first index at which a test holds, if it holds from there on. */
function firstFrom<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
