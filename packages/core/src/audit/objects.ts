/** What an object may be: the lookups that may have given it, and the places where it may be made. */
import { hasNoPrototype, isMember, type Member, unwrap } from "../../../babel-plugin/src";
import { UNKNOWN } from "./builtins";
import { ELEMENT, WITHIN } from "./given";
import { applicationOf, isInvocation, nameOf } from "./nodes";
import type { Project } from "./project";
import { type Lead, Trace } from "./trace";

export interface Sources {
  /** The lookups with a dynamic key. */
  reads: Lead[];
  /** Literals, and calls that are out of sight. */
  made: Lead[];
  /** It may also be something that is not listed. */
  isOpen: boolean;
}

interface Search {
  /** Only the ways that let this value through are followed. */
  value?: object;
  /** It stops at a lookup, and does not ask what the table holds. */
  isNearest?: boolean;
  ignoresOrder?: boolean;
}

const MAX_LEADS = 120;
/** How deep inside other objects one is followed. */
const MAX_PATH = 2;
const MAX_SHARED = 8;
const MAKES_ARRAY = /^(\w*Array|concat|filter|from|keys|map|slice|split|values)$/;

/** A lead is followed once, so a later search gives only the sources that no earlier one has. */
export class ObjectTrace extends Trace {
  protected readonly maxCallers = 400;
  private found: Sources = { reads: [], made: [], isOpen: false };

  constructor(
    project: Project,
    private readonly search: Search = {},
  ) {
    super(project, undefined, search.ignoresOrder);
  }

  sourcesOf(lead: Lead, budget = MAX_LEADS): Sources {
    const found: Sources = (this.found = { reads: [], made: [], isOpen: false });
    if (!this.run(lead, budget)) found.isOpen = true;
    return found;
  }

  protected valueAt({ path }: Lead): unknown {
    return path.length === 0 ? (this.search.value ?? UNKNOWN) : UNKNOWN;
  }

  protected override step(lead: Lead): void {
    const { unit, node, path } = lead;
    if (path.length > MAX_PATH || path[0] === WITHIN) return this.outside(lead);
    // A parser's functions share one state, as in `state.section = all[name]`.
    if (path.length === 0 && isMember(node) && unit.bindingOf(node.object)?.kind === "param") {
      const values = unit.named.get(nameOf(node) ?? ELEMENT)?.slice(0, MAX_SHARED) ?? [];
      for (const value of values)
        if (unit.siteAt.has(value) && unit.tree.userOf(value).type === "AssignmentExpression")
          this.jump(lead, { unit, node: value }, []);
    }
    super.step(lead);
  }

  protected lookup(lead: Lead, node: Member): void {
    const { unit, path } = lead;
    const site = unit.siteAt.get(node);
    const isElement = !site || site.status === "proven";
    if (!isElement && path.length === 0) this.found.reads.push(lead);
    if (isElement || !this.search.isNearest || unit.isCounted(unwrap(node.property)))
      this.follow(lead, node.object, [ELEMENT, ...path]);
  }

  protected end(lead: Lead): void {
    if (/Literal$/.test(lead.node.type)) return;
    const isMade =
      lead.path.length === 0 && (!isInvocation(lead.node) || isBare(lead) || !isEntry(lead));
    if (isMade) this.found.made.push(lead);
    else this.outside(lead);
  }

  protected outside(lead: Lead): void {
    this.found.isOpen ||= !isEntry(lead);
  }
}

/** Whether it is only something that a table holds. Values of all kinds are put into one. */
function isEntry(first: Lead): boolean {
  for (let lead = first.next; lead; lead = lead.next)
    if (lead.unit.siteAt.get(lead.node)?.status.match(/guarded|opted-out/)) return true;
  return false;
}

export function isArray({ node }: Lead): boolean {
  return (
    node.type === "ArrayExpression" ||
    (isInvocation(node) && MAKES_ARRAY.test(applicationOf(node).name))
  );
}

export const isBare = ({ unit, node }: Lead): boolean => hasNoPrototype(unit.variables, node);

/** Whether all that the object can be is in sight, and passes the test. */
export function isAlways({ made, isOpen }: Sources, test: (lead: Lead) => boolean): boolean {
  return !isOpen && made.length > 0 && made.every(test);
}
