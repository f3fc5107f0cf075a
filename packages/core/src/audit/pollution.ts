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
import type { AuditFinding, Rank } from "./finding";
import { KEY } from "./given";
import { type KeyVerdict, mentionsInput, type Origin, traceKey } from "./keys";
import { applicationOf, isFunction, isInvocation, nameOf } from "./nodes";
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

/** The language's and other packages' functions that write to their first argument. */
const WRITERS = /^(assign(In)?|de(fine|lete)Property|defaults(Deep)?|extend|merge|mixin|set)$/;

export class Pollution {
  /** By each site that reads. */
  private readonly found = new Map<object, AuditFinding>();
  private readonly routes = new Map<object, Map<string, Route | undefined>>();
  /** A cheap first look, which finds no route for most writes. It follows shared code once. */
  private survey: ObjectTrace | undefined;

  constructor(private readonly project: Project) {}

  findings(): AuditFinding[] {
    return [...new Set(this.found.values())];
  }

  search(unit: Unit): void {
    const hasInput = mentionsInput(unit);
    for (const write of writesIn(this.project, unit)) {
      if (!write.key && !hasInput) continue;
      this.survey ??= new ObjectTrace(this.project, { isNearest: true, ignoresOrder: true });
      const { reads } = this.survey.sourcesOf(leadAt(unit, write.object));
      // If this write makes nothing of a route, another may.
      if (reads.some((read) => this.newRouteTo(read)) && !this.judge(write))
        this.survey = undefined;
    }
  }

  /** Whether it has found anything. */
  private judge(write: Write): boolean {
    const before = this.found.size;
    const trace = new ObjectTrace(this.project, { value: Object.prototype, isNearest: true });
    for (const read of trace.sourcesOf(leadAt(write.unit, write.object)).reads) {
      const route = this.newRouteTo(read);
      const rank = route && this.rankOf(route, write);
      if (rank) this.add(describe(route, write, rank));
    }
    return this.found.size > before;
  }

  private newRouteTo(read: Lead): Route | undefined {
    const site = read.unit.siteAt.get(read.node);
    if (!site || this.found.has(site)) return undefined;
    const known = this.routes.get(site) ?? new Map<string, Route | undefined>();
    const way = `${read.exit?.start} ${read.frame?.calls}`;
    if (!known.has(way)) known.set(way, this.routeTo(read));
    this.routes.set(site, known);
    const route = known.get(way);
    return route && (route.second ? { ...route, second: read } : { ...route, read });
  }

  /** Nothing for a route that is too unlikely to be taken. */
  private rankOf({ read, origin, second }: Route, write: Write): Rank | undefined {
    const isInput = origin.kind === "input";
    const { key } = write;
    const last = key && traceKey(this.project, leadAt(write.unit, key), {}).origin?.kind;
    if (!last && !isInput) return undefined;
    const sources = new ObjectTrace(this.project).sourcesOf(objectOf(read));
    if (isAlways(sources, (each) => isBare(each) || (!isInput && isArray(each)))) return undefined;
    const isWalk = sources.reads.some(({ node }) => node === read.node);
    if (isInput || isWalk) return origin.kind === "unknown" && isFar(read) ? undefined : "high";

    // `o[a][b] = v` is everywhere. It counts if a caller chooses both keys, and neither is an index.
    const isIndex =
      (key && write.unit.isCounted(key)) ||
      read.unit.isCounted(unwrap((read.node as Member).property));
    const isUnclear =
      origin.kind === "unknown" ||
      last === "unknown" ||
      [origin.lead, read, second ?? read].some(isFar);
    return isUnclear || isIndex ? undefined : "medium";
  }

  /** Two routes through the same lookups are one finding. */
  private add(finding: AuditFinding): void {
    const known = this.found.get(finding.sites[0].site);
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
    for (const first of new ObjectTrace(this.project, { value: Object, isNearest: true }).sourcesOf(
      objectOf(read),
    ).reads) {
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
    const isClosed =
      (exit && !reach.leadsTo(unit, node, exit, premises)) ||
      reach.hides(unit, [object, value], [key, name]);
    if (isClosed) return { origin: undefined, refusal: reach.refusal };
    return traceKey(this.project, leadAt(unit, key, { frame, object }), { name, object: value });
  }
}

/** Whether the value is handed down through more than one call. A longer way is mostly guesses. */
function isFar(read: Lead): boolean {
  let calls = 0;
  for (let lead = read.next; lead; lead = lead.next) {
    const user = lead.unit.tree.userOf(lead.node);
    if (isFunction(user) && user.body !== lead.node) calls++;
  }
  return calls > 1;
}

function objectOf({ unit, node, frame }: Lead): Lead {
  return leadAt(unit, (node as Member).object, { frame });
}

function writesIn({ definitions }: Project, unit: Unit): Write[] {
  const assigned = (unit.targets as Member[]).map((node): Write => {
    const isFixed = nameOf(node) !== undefined || unit.siteAt.get(node)?.status === "proven";
    return { unit, node, object: node.object, key: isFixed ? undefined : unwrap(node.property) };
  });
  const called = unit.calls.flatMap((node): Write[] => {
    const { callee, name, args } = applicationOf(node);
    const [object, key] = args;
    const writes =
      WRITERS.test(name) &&
      (name !== "set" || args.length > 2) &&
      definitions.functionsOf(unit, callee).length === 0;
    return writes && key ? [{ unit, node, object, key: freeKeyIn(unwrap(key)) }] : [];
  });
  return [...assigned, ...called];
}

/** What chooses the names that a call writes: a key, a source, or a part of a literal source. */
function freeKeyIn(argument: t.Node): t.Node | undefined {
  if (argument.type.endsWith("Literal")) return undefined;
  if (argument.type !== "ObjectExpression") return argument;
  const free = argument.properties.find((each) => nameOf(each) === undefined);
  return free && ("argument" in free ? free.argument : free.key);
}

/** The keys in the form in which the code takes them, as far as their way shows it. */
function inputFor(origin: Origin, keys: string[], isLastFree: boolean): string {
  const quoted = keys.map((each) => JSON.stringify(each));
  let isData = false;
  for (let lead: Lead | undefined = origin.lead; lead; lead = lead.next) {
    const { name, args } = isInvocation(lead.node)
      ? applicationOf(lead.node)
      : { name: "", args: [] };
    if (name === "split" && args[0]?.type === "StringLiteral")
      return `the path ${JSON.stringify(keys.join(args[0].value))}`;
    isData = lead.path.includes(KEY) || (isData && name !== "split");
  }
  if (!isLastFree) return `the key ${quoted.slice(0, -1).join(", and then ")}`;
  return isData
    ? `the JSON ${quoted.reduceRight((json, key) => `{${key}:${json}}`, "true")}`
    : `the keys ${quoted.join(", ")}, one inside the other`;
}

function describe(
  { read, origin, second, refusal }: Route,
  write: Write,
  rank: Rank,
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
  const deletes = write.unit.tree.userOf(write.node).type === "UnaryExpression";
  const verb = deletes ? "deletes from" : "writes to";
  const name = deletes ? "toString" : "polluted";
  const keys = second ? ["constructor", "prototype", name] : ["__proto__", name];
  return {
    rule: "pollution",
    rank,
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
    input: inputFor(origin, keys, !!write.key),
    partialDefence:
      refusal &&
      stepAt(
        refusal,
        `${quote(refusal)} refuses "__proto__", but lets "constructor" and then "prototype" through`,
      ),
    sites: [...new Map(all.map((each) => [each.site, each])).values()],
  };
}
