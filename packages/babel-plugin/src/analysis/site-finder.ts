/** The walk that finds a file's sites, and gives each its policy and its status. */
import type * as t from "@babel/types";
import { isGenerated } from "../names";
import { type Origin, positionOf } from "../source";
import type { ChildKeys } from "../syntax";
import type { InspectInput } from "./inspect";
import { holderKeys, holderOf, type Path } from "./places";
import { overruled, type Policies, type Ruling } from "./policies";
import type { Proofs } from "./proofs";
import type { References } from "./references";
import type { Roles } from "./roles";
import { type Candidate, candidateAt, isProven, isV1Read, type Site } from "./sites";
import { runsAtBuildTime } from "./tools";

interface File extends Pick<InspectInput, "revise"> {
  origin: Origin;
  keys: ChildKeys;
  references: References;
  roles: Roles;
  proofs: Proofs;
  policies: Policies;
}

/** What holds for a node and all that is inside it. */
interface Surroundings {
  ruling: Ruling;
  /** Another compiler works this code out, and it is never shipped. */
  atBuildTime: boolean;
  isSentAway: boolean;
}

/** Nodes with no site inside: leaves, and what only a type checker reads. */
const SKIPPED = new Set([
  "NumericLiteral",
  "StringLiteral",
  "ThisExpression",
  "TSDeclareFunction",
  "TSDeclareMethod",
  "TSInterfaceDeclaration",
  "TSTypeAliasDeclaration",
  "TSTypeAnnotation",
  "TSTypeParameterDeclaration",
  "TSTypeParameterInstantiation",
  "TSTypeLiteral",
  "TSFunctionType",
  "TSConstructorType",
]);

const isPlainName = (node: t.Node): boolean => node.type === "Identifier" && !node.decorators;

export class SiteFinder {
  /** The calls that make a Proxy whose handler must go through the runtime. */
  readonly proxies: Path[] = [];
  private readonly sites: Site[] = [];
  /** How many times `await` or `yield` has stood in this function so far. */
  private suspensions = 0;

  constructor(private readonly file: File) {}

  find(program: t.Program): Site[] {
    const ruling = this.file.policies.file;
    const path = { node: program, parent: undefined, isHolder: false };
    this.children(path, { ruling, atBuildTime: false, isSentAway: false });
    return this.sites;
  }

  private visit(node: t.Node, parent: Path, isHolder: boolean, outer: Surroundings): void {
    const ruling = isHolder ? this.file.policies.inside(node, outer.ruling) : outer.ruling;
    const around = ruling === outer.ruling ? outer : { ...outer, ruling };
    if (SKIPPED.has(node.type)) return;
    const path = { node, parent, isHolder };
    const candidate = candidateAt(this.file.references, path);
    const site = candidate && this.add(candidate, path, around);
    const before = this.suspensions;

    switch (node.type) {
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
      case "ObjectMethod":
      case "ClassMethod":
      case "ClassPrivateMethod":
        return this.function(node, path, around);
      case "ConditionalExpression":
        if (isV1Read(node)) return this.visit(node.test, path, false, around);
        break;
      case "CallExpression":
      case "OptionalCallExpression":
      case "NewExpression":
        if (this.file.roles.traps.relayed.has(node)) this.proxies.push(path);
        if (!runsAtBuildTime(this.file.references, node.callee)) break;
        return this.children(path, { ...around, atBuildTime: true });
      case "AwaitExpression":
      case "YieldExpression":
        this.suspensions++;
    }
    this.children(path, around);
    if (site) site.suspends = this.suspensions > before;
  }

  private children(path: Path, around: Surroundings, only?: (key: string) => boolean): void {
    const holders = holderKeys(path.node);
    const isBlock = path.node.type === "BlockStatement" || path.node.type === "Program";
    const fields = path.node as unknown as Record<string, t.Node | (t.Node | null)[] | null>;
    for (const key of this.file.keys[path.node.type] ?? []) {
      const value = fields[key];
      if (!value || only?.(key) === false) continue;
      const isHolder = holders?.includes(key) ?? false;
      if (!Array.isArray(value)) {
        if (!isPlainName(value)) this.visit(value, path, isHolder, around);
        continue;
      }
      for (let index = 0; index < value.length; index++) {
        const child = value[index];
        if (child && !isPlainName(child) && !(isBlock && this.canSkip(child)))
          this.visit(child, path, isHolder, around);
      }
    }
  }

  private canSkip(statement: t.Node): boolean {
    return !this.file.policies.hasUnclaimed && !this.file.references.notable.has(statement);
  }

  private function(node: t.Function, path: Path, around: Surroundings): void {
    if (node.type === "FunctionDeclaration" && node.id && isGenerated(node.id)) return;
    // Decorators and a computed key run outside the member that they stand on.
    const isInside = (key: string): boolean => key === "params" || key === "body";
    if ("key" in node) this.children(path, around, (key) => !isInside(key));
    const { suspensions } = this;
    // StyleX runs a function without parameters while it compiles, and ships one that has some.
    const atBuildTime = around.atBuildTime && node.params.length === 0;
    const isSentAway = around.isSentAway || this.file.roles.destinations.has(node);
    this.children(path, { ...around, atBuildTime, isSentAway }, isInside);
    this.suspensions = suspensions;
  }

  private add(candidate: Candidate, path: Path, around: Surroundings): Site {
    const { origin, policies, revise } = this.file;
    const { construct, key, object, isBuiltinCall } = candidate;
    const { line, column } = positionOf(origin, key ?? path.node);
    const ruling = policies.at({ line, column }, around.ruling);
    const site: Site = {
      line,
      column,
      construct,
      status: "guarded",
      policy: ruling.policy,
      sources: ruling.sources,
      isBuiltinCall,
      isSentAway: around.isSentAway,
      suspends: false,
      node: path.node,
      key,
      object,
      holder: holderOf(path),
      path,
    };
    const { policy, ...position } = revise?.(site) ?? {};
    if (revise) Object.assign(site, position, overruled(ruling, policy, "revision"));

    if (construct !== "loop" && isProven(this.file, site, around.atBuildTime)) {
      site.status = "proven";
    } else if (site.policy[construct === "loop" ? "loops" : "lookups"] === "off") {
      site.status = "opted-out";
    }
    this.sites.push(site);
    return site;
  }
}
