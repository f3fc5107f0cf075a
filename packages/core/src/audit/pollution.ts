/**
 * The rule `pollution`: a write to an object that a lookup gave, where the key can make that a
 * prototype. There are two routes, and a defence has to close both:
 *
 *     data["__proto__"][key] = value
 *     data["constructor"]["prototype"][key] = value
 */
import type * as t from "@babel/types";
import { isMember, type Member, unwrap } from "../../../babel-plugin/src";
import { DATA } from "./builtins";
import {
  describeOrigin,
  quote,
  sitesOf,
  spanOf,
  stepAt,
  stepsAfter,
  withRepeats,
} from "./describe";
import type { AuditFinding } from "./finding";
import { type KeyVerdict, type Origin, traceKey } from "./keys";
import { applicationOf, nameOf } from "./nodes";
import { isAlways, isArray, isBare, ObjectTrace } from "./objects";
import type { Project } from "./project";
import { type Premise, Reach } from "./reach";
import { type Lead, leadAt } from "./trace";
import type { Place, Unit } from "./unit";

interface Write extends Place {
  object: t.Node;
  /** Missing if the name is fixed. `Object.assign` has its source here. */
  key: t.Node | undefined;
}

interface Route {
  /** The lookup that leaves the data. */
  read: Lead;
  origin: Origin;
  /** With "constructor", the lookup of "prototype". */
  second?: Lead;
  refusal?: Place;
}

const WRITERS = { Object: /^(assign|defineProperty)$/, Reflect: /^(set|de(fine|lete)Property)$/ };

export class Pollution {
  /** By the first site that a guard must cover. */
  private readonly found = new Map<object, AuditFinding>();
  /** Writes to a fixed name ask more of a key, so they must not use up the leads of the others. */
  private readonly traces: Record<"dynamic" | "fixed", ObjectTrace>;

  constructor(private readonly project: Project) {
    const trace = (): ObjectTrace => new ObjectTrace(project, Object.prototype);
    this.traces = { dynamic: trace(), fixed: trace() };
  }

  findings(): AuditFinding[] {
    return [...new Set(this.found.values())];
  }

  search(unit: Unit): void {
    for (const write of writesIn(unit)) {
      const trace = this.traces[write.key ? "dynamic" : "fixed"];
      for (const read of trace.sourcesOf(leadAt(unit, write.object), Infinity).reads)
        this.judge(read, write);
    }
  }

  private judge(read: Lead, write: Write): void {
    const site = read.unit.siteAt.get(read.node);
    if (!site || this.found.has(site)) return;
    const route = this.routeTo(read);
    if (!route || (!write.key && route.origin.kind !== "input")) return;

    const { node, unit } = route.read;
    const sources = new ObjectTrace(this.project).sourcesOf(objectOf(route.read));
    const isWalk =
      !!route.second || sources.reads.some((each) => each.node === node && each.path.length === 0);
    const isInput = route.origin.kind === "input";
    if (isAlways(sources, (each) => isBare(each) || (!isInput && isArray(each)))) return;
    if (!isWalk && !isInput && !this.hasTwoOpenKeys(route, write)) return;

    const finding = describe(route, write, isWalk || isInput);
    const first = unit.siteAt.get(node) ?? site;
    const known = this.found.get(first);
    for (const each of finding.sites) {
      const isRead = each.site.construct !== "write";
      if (isRead && !this.found.has(each.site)) this.found.set(each.site, known ?? finding);
      if (known && !known.sites.some((it) => it.site === each.site)) known.sites.push(each);
    }
  }

  private routeTo(read: Lead): Route | undefined {
    const direct = this.keyOf(read, "__proto__", DATA);
    if (direct.origin) return { read, origin: direct.origin };
    if (!this.keyOf(read, "prototype", Object).origin) return undefined;
    for (const first of new ObjectTrace(this.project, Object).sourcesOf(objectOf(read)).reads) {
      const { origin } = this.keyOf(first, "constructor", DATA);
      if (origin) return { read: first, origin, second: read, refusal: direct.refusal };
    }
    return undefined;
  }

  /** Whether the lookup can run with this key, and its value then get to where the trace came from. */
  private keyOf(read: Lead, name: string, value: unknown): KeyVerdict {
    const { unit, frame, exit } = read;
    const node = read.node as Member;
    const [object, key] = [unwrap(node.object), unwrap(node.property)];
    const reach = new Reach(this.project.definitions, name);
    const premises: Premise[] = [
      [key, name],
      [object, value],
    ];
    if (exit && !reach.leadsTo(unit, node, exit, premises))
      return { origin: undefined, refusal: reach.refusal };
    return traceKey(this.project, leadAt(unit, key, { frame, object }), name, value);
  }

  /** `o[a][b] = v` is everywhere. It counts if a caller chooses both keys, and neither is an index. */
  private hasTwoOpenKeys({ read, origin }: Route, { unit, key }: Write): boolean {
    if (!key || origin.kind === "unknown") return false;
    if (unit.isCounted(key) || read.unit.isCounted(unwrap((read.node as Member).property)))
      return false;
    const kind = traceKey(this.project, leadAt(unit, key), "polluted").origin?.kind;
    return kind === "input" || kind === "parameter";
  }
}

function objectOf({ unit, node, frame }: Lead): Lead {
  return leadAt(unit, (node as Member).object, { frame });
}

function writesIn(unit: Unit): Write[] {
  const assigned = (unit.targets as Member[]).map((node): Write => {
    const isFixed = nameOf(node) !== undefined || unit.siteAt.get(node)?.status === "proven";
    return { unit, node, object: node.object, key: isFixed ? undefined : unwrap(node.property) };
  });
  const called = unit.calls.flatMap((node): Write[] => {
    const {
      callee,
      args: [object, key],
    } = applicationOf(node);
    const writes = Object.entries(WRITERS).some(([owner, names]) =>
      names.test(unit.variables.references.globalMethod(callee, owner) ?? ""),
    );
    return writes && key
      ? [{ unit, node, object, key: key.type.endsWith("Literal") ? undefined : key }]
      : [];
  });
  return [...assigned, ...called];
}

function describe(
  { read, origin, second, refusal }: Route,
  write: Write,
  isHigh: boolean,
): AuditFinding {
  const sitesAt = ({ unit, node }: Place, withOthers: boolean): AuditFinding["sites"] => {
    const site = unit.siteAt.get(isMember(node) || "callee" in node ? node : unit.tree.program);
    return site ? sitesOf(unit, withOthers ? withRepeats(unit, site) : [site]) : [];
  };
  const all = [
    ...sitesAt(read, true),
    ...(second ? sitesAt(second, true) : []),
    ...sitesAt(write, false),
  ];
  const source = describeOrigin(origin);
  const verb =
    write.unit.tree.userOf(write.node).type === "UnaryExpression" ? "deletes from" : "writes to";
  const name = write.key ? "polluted" : (nameOf(write.node) ?? "0");
  const keys = second ? ["constructor", "prototype", name] : ["__proto__", name];
  return {
    rule: "pollution",
    rank: isHigh ? "high" : "medium",
    ...spanOf({ unit: read.unit, node: unwrap((read.node as Member).property) }),
    message: `${quote(read)} can ${second ? "lead to" : "give"} a prototype, which ${quote(write)} then ${verb}.`,
    origin: source,
    steps: [
      source,
      ...stepsAfter(origin.lead, "the key"),
      stepAt(
        read,
        second
          ? `with "constructor", ${quote(read)} gives Object`
          : `with "__proto__", ${quote(read)} gives Object.prototype`,
      ),
      ...(second
        ? [stepAt(second, `with "prototype", ${quote(second)} gives Object.prototype`)]
        : []),
      ...stepsAfter(second ?? read, "the prototype"),
      stepAt(write, `${quote(write)} ${verb} it`),
    ],
    read: spanOf(read),
    write: spanOf(write),
    input: `the keys ${keys.map((each) => JSON.stringify(each)).join(", ")}, one inside the other`,
    partialDefence:
      refusal &&
      stepAt(
        refusal,
        `${quote(refusal)} refuses "__proto__", but lets "constructor" and then "prototype" through`,
      ),
    sites: [...new Map(all.map((each) => [each.site, each])).values()],
  };
}
