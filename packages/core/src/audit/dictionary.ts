/**
 * The rule `dictionary`: a plain object that is used as a table, by code that counts on a miss.
 *
 *     counts[word] = (counts[word] || 0) + 1
 */
import type * as t from "@babel/types";
import { isMember, isPlainLiteral } from "../../../babel-plugin/src";
import type { InspectedSite } from "../compile/inspect";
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
import { type Origin, traceKey } from "./keys";
import { applicationOf, isInvocation } from "./nodes";
import { ObjectTrace } from "./objects";
import type { Project } from "./project";
import { leadAt } from "./trace";
import type { Place, Unit } from "./unit";

const NAME = "constructor";
const RANKS: Record<Origin["kind"], Rank> = { input: "high", parameter: "medium", unknown: "low" };
/** How many uses of a variable may show that its value is tested. */
const MAX_USES = 12;

export function dictionariesIn(project: Project, unit: Unit): AuditFinding[] {
  const covered = new Set<InspectedSite>();
  const tables = new Map<string, Place | undefined>();
  return unit.sites.flatMap((site) => {
    const { key, object, node } = site;
    if (!key || !object || site.status === "proven" || site.isBuiltinCall || covered.has(site))
      return [];
    const harm = harmOf(unit, site);
    if (!harm || unit.isCounted(key)) return [];
    const identity = unit.identityOf(object);
    if (!tables.has(identity)) tables.set(identity, tableOf(project, unit, object));
    const table = tables.get(identity);
    if (!table) return [];
    const { origin } = traceKey(project, leadAt(unit, key, { object }), {
      name: NAME,
      object: DATA,
      isQuick: true,
    });
    if (!origin) return [];

    const sites = withRepeats(unit, site);
    for (const each of sites) covered.add(each);
    const [read, source] = [{ unit, node }, describeOrigin(origin)];
    return {
      rule: "dictionary",
      rank: RANKS[origin.kind],
      ...spanOf({ unit, node: key }),
      message: `${quote(read)} finds what every object inherits, and ${harm}.`,
      origin: source,
      steps: [
        stepAt(table, "the table comes from here"),
        source,
        ...stepsAfter(origin.lead, "the key"),
        stepAt(read, `with "${NAME}", ${quote(read)} finds the function Object`),
      ],
      read: spanOf(read),
      input: `the key "${NAME}"`,
      sites: sitesOf(unit, sites),
    };
  });
}

/** What the code does with an inherited value, if it counts on there being none. */
function harmOf(unit: Unit, { construct, node }: InspectedSite): string | undefined {
  if (construct === "write") return undefined;
  if (construct === "call") return "calls it";
  if (construct === "update") return "takes it for the value so far";
  return construct === "in" || isTested(unit, node, true) ? "takes it for an entry" : undefined;
}

function isTested(unit: Unit, node: t.Node, followsVariable: boolean): boolean {
  const { tree, variables } = unit;
  const [whole, user] = [tree.wrapped(node), tree.userOf(node)];
  switch (user.type) {
    case "LogicalExpression":
      return (
        user.left === whole ||
        tree.userOf(user).type.endsWith("Statement") ||
        "test" in tree.userOf(user)
      );
    case "UnaryExpression":
      return user.operator === "!" || user.operator === "typeof";
    case "BinaryExpression":
      return /^[!=]=/.test(user.operator) && [user.left, user.right].some(isNothing);
    case "OptionalCallExpression":
    case "OptionalMemberExpression":
      return user.optional && ("callee" in user ? user.callee : user.object) === whole;
    // The caller is left to tell a miss.
    case "ArrowFunctionExpression":
    case "ReturnStatement":
      return followsVariable;
    case "AssignmentExpression":
    case "VariableDeclarator": {
      const binding = followsVariable && unit.bindingOf("id" in user ? user.id : user.left);
      const uses = binding ? variables.readsOf(binding).slice(0, MAX_USES) : [];
      const isUse = ({ node }: { node: t.Node }): boolean =>
        isTested(unit, node, false) || tree.isCalled(node);
      return uses.some(isUse) || (followsVariable && isTested(unit, user, false));
    }
    default:
      return "test" in user && user.test === whole;
  }
}

const isNothing = (node: t.Node): boolean =>
  node.type === "NullLiteral" ||
  (node.type === "Identifier" && node.name === "undefined") ||
  (node.type === "UnaryExpression" && node.operator === "void");

/** A plain object that `object` may be, and that has no entry of that name itself. */
function tableOf(project: Project, unit: Unit, object: t.Node): Place | undefined {
  const { made } = new ObjectTrace(project, { ignoresOrder: true }).sourcesOf(
    leadAt(unit, object),
    40,
  );
  const places =
    made.length === 0 && isMember(object) ? project.definitions.of(unit, object) : made;
  return places.find(isTable);
}

/** What another package or a JSON file exports is taken to be a plain object. */
function isTable({ unit, node }: Place): boolean {
  if (isPlainLiteral(node)) return !unit.membersOf(node).has(NAME);
  if (isInvocation(node))
    return /^(fromEntries|Object|parse|require)$/.test(applicationOf(node).name);
  return /^(FunctionDeclaration|Import(Default)?Specifier)$/.test(node.type);
}
