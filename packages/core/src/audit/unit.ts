/** One script, with the indexes that searches need. Each is built when it is first asked for. */
import type * as t from "@babel/types";
import {
  type Binding,
  type ImportedTests,
  isMember,
  loopVariable,
  memoized,
  OwnTests,
  startOf,
  Tree,
  unwrap,
  Variables,
} from "../../../babel-plugin/src";
import type { InspectedSite, Script } from "../compile/inspect";
import { loadTypes } from "../compile/syntax";
import { ControlFlow } from "./control-flow";
import type { AuditedFile } from "./finding";
import { ELEMENT, type Given, givenTo, KEY } from "./given";
import {
  append,
  applicationOf,
  type Invocation,
  isFunction,
  isInvocation,
  ITERATES,
  nameOf,
  paramsOf,
  REDUCES,
} from "./nodes";

/** A node, and the script that it is in. */
export interface Place<Node extends t.Node = t.Node> {
  unit: Unit;
  node: Node;
}

/** Something that is put into an object or a list, under a name, as an `ELEMENT` or as a `KEY`. */
export interface Store {
  part: string;
  value: t.Node;
}

/** The methods that put their arguments into their object. */
const ADDERS = new Set(["add", "push", "set", "splice", "unshift"]);
const ARITHMETIC = /^([-*/%&|^]|[<>]=?|\*\*|<<|>>>?)$/;

export class Unit {
  readonly tree: Tree;
  readonly variables: Variables;
  readonly ownTests: OwnTests;
  readonly sites: InspectedSite[];
  readonly siteAt: Map<t.Node, InspectedSite>;
  readonly calls: Invocation[] = [];
  /** The members that are assigned to or deleted. */
  readonly targets: t.Node[] = [];
  /** Assignments and `export` statements. */
  readonly mayExport: t.Node[] = [];
  /** By name, the values of the properties, methods and fields of any object. */
  readonly named = new Map<string, t.Node[]>();
  /** The functions with a `throw` in them. */
  readonly throwers = new Set<t.Node>();
  private readonly returns = new Map<t.Node, t.Node[]>();

  constructor(
    readonly file: AuditedFile,
    script: Script,
    importedTests: ImportedTests,
  ) {
    const { filename, inspection } = file;
    this.tree = new Tree(script.ast.program, loadTypes().VISITOR_KEYS);
    this.variables = new Variables(this.tree, { ...script, filename, ranAsModule: false });
    this.ownTests = new OwnTests(this.variables, importedTests);
    this.sites = inspection.sites.filter(({ node }) => this.tree.parentOf(node));
    this.siteAt = new Map(this.sites.map((site) => [site.node, site]));
    for (const node of this.tree.nodes) this.index(node);
  }

  private index(node: t.Node): void {
    switch (node.type) {
      case "AssignmentExpression":
        this.mayExport.push(node);
        if (isMember(unwrap(node.left))) this.name(unwrap(node.left), node.right);
        return this.target(node.left);
      case "UpdateExpression":
        return this.target(node.argument);
      case "UnaryExpression":
        return node.operator === "delete" ? this.target(node.argument) : undefined;
      case "ObjectProperty":
        if (this.tree.parentOf(node)?.type === "ObjectExpression") this.name(node, node.value);
        return;
      case "ClassProperty":
      case "ClassPrivateProperty":
        return this.name(node, node.value);
      case "ObjectMethod":
      case "ClassMethod":
      case "ClassPrivateMethod":
        return this.name(node, node.kind === "method" ? node : undefined);
      case "ReturnStatement":
        return append(this.returns, this.tree.functionOf(node), node.argument ?? node);
      case "ThrowStatement":
        return void this.throwers.add(this.tree.functionOf(node));
      case "ExportAllDeclaration":
      case "ExportDefaultDeclaration":
      case "ExportNamedDeclaration":
      case "TSExportAssignment":
        return void this.mayExport.push(node);
      case "ObjectExpression":
        return this.describedMember(node);
      default:
        if (isInvocation(node)) this.calls.push(node);
    }
  }

  private name(member: t.Node, value: t.Node | null | undefined): void {
    const name = nameOf(member);
    if (name !== undefined && value) append(this.named, name, value);
  }

  /** Babel writes a method as `{ key: "set", value: function () {} }`. */
  private describedMember({ properties }: t.ObjectExpression): void {
    if (properties.length !== 2 || properties.map(nameOf).join() !== "key,value") return;
    const [key, value] = properties.map((each) => ("value" in each ? each.value : each));
    if (key.type === "StringLiteral") append(this.named, key.value, value);
  }

  private target(node: t.Node): void {
    if (isMember(unwrap(node))) this.targets.push(unwrap(node));
  }

  /** What a function returns. A bare `return` stands for itself. */
  returnsOf(fn: t.Function): t.Node[] {
    return fn.body.type === "BlockStatement" ? (this.returns.get(fn) ?? []) : [fn.body];
  }

  /** Unlike a proof, a search may follow a name that `eval` or `with` could change. */
  bindingOf(node: t.Node): Binding | undefined {
    return this.variables.references.of.get(unwrap(node))?.binding;
  }

  /** `var self = this` counts as `this`, and a callback's `list[index]` as its element. */
  readonly identityOf = memoized((node: t.Node): string => {
    const value = this.variables.onlyValueOf(node);
    const same = value?.type === "ThisExpression" ? value : this.elementAt(node);
    return this.variables.identityOf(same ?? node);
  });

  /** The `key` that `keys[index]` repeats, in `keys.forEach((key, index) => ...)`. */
  elementAt(node: t.Node): t.Node | undefined {
    const { tree, variables } = this;
    if (!isMember(node) || !node.computed) return undefined;
    const index = this.bindingOf(node.property);
    const fn = index?.kind === "param" && variables.ownerOf(index);
    const call = fn && tree.userOf(fn);
    if (!fn || !call || !isFunction(fn) || !isInvocation(call)) return undefined;
    const { name, receiver } = applicationOf(call);
    if (!receiver || !(ITERATES.test(name) || REDUCES.test(name))) return undefined;
    const [element, position, list = receiver] = paramsOf(fn).slice(REDUCES.test(name) ? 1 : 0);
    const isAsGiven = (param: t.Node | undefined): boolean =>
      !!param && variables.positionAmongParams(fn, param) !== -1;
    const isList = (each: t.Node): boolean =>
      variables.identityOf(each) === variables.identityOf(node.object);
    const repeats = [element, position].every(isAsGiven) && this.bindingOf(position) === index;
    return repeats && [receiver, list].some(isList) ? element : undefined;
  }

  /** By name, the members of a class or an object literal. */
  readonly membersOf = memoized((node: t.Class | t.ObjectExpression) => {
    const members = new Map<string | undefined, t.Node[]>();
    for (const each of "body" in node ? node.body.body : node.properties)
      append(members, nameOf(each), each);
    return members;
  });

  readonly flowOf = memoized((owner: t.Node) => new ControlFlow(this.tree, owner));

  /** All that a variable is given anywhere, as a parameter too. */
  readonly givenTo = memoized((binding: Binding): Given[] => [
    ...this.variables.writesOf(binding).flatMap(({ node }) => givenTo(this.tree, node)),
    ...binding.uses.flatMap(({ node }): Given[] => {
      const declared = this.tree.parentOf(node);
      const isName = declared && "id" in declared && declared.id === node;
      const isImport = declared && "local" in declared && declared.type.startsWith("Import");
      return isImport || (isName && declared.type !== "VariableDeclarator")
        ? [{ node: declared, path: [] }]
        : [];
    }),
  ]);

  /** The places where a function other than its own assigns the variable. */
  readonly foreignWritesOf = memoized((binding: Binding): t.Node[] => {
    const owner = this.variables.ownerOf(binding);
    const writes = this.variables.writesOf(binding).map(({ node }) => node);
    return writes.filter((node) => this.tree.functionOf(node) !== owner);
  });

  /** What is put into the object that `holder` spells, anywhere in the script. */
  storesIn(holder: t.Node): Store[] {
    return this.storesByHolder().get(this.identityOf(holder)) ?? [];
  }

  private readonly storesByHolder = once(() => {
    const stores = new Map<string, Store[]>();
    const add = (holder: t.Node, part: string, value: t.Node): void =>
      append(stores, this.identityOf(unwrap(holder)), { part, value });
    for (const target of this.targets) {
      const [user, name] = [this.tree.userOf(target), nameOf(target)];
      if (!isMember(target) || user.type === "UnaryExpression") continue;
      if (name === undefined) add(target.object, KEY, target.property);
      if (user.type === "AssignmentExpression") add(target.object, name ?? ELEMENT, user.right);
    }
    for (const call of this.calls) {
      const { name, receiver, args } = applicationOf(call);
      if (receiver && ADDERS.has(name)) for (const each of args) add(receiver, ELEMENT, each);
    }
    return stores;
  });

  /** Whether the code around treats this key as a number, which is short of a proof. */
  isCounted(key: t.Node): boolean {
    const binding = this.bindingOf(key);
    return binding ? this.isCounter(binding) : nameOf(key) === "length";
  }

  private readonly isCounter = memoized(({ uses }: Binding): boolean =>
    uses.some(({ node }) => {
      const user = this.tree.userOf(node);
      const { typeAnnotation: type } = node as t.Identifier;
      if (type?.type === "TSTypeAnnotation") return type.typeAnnotation.type === "TSNumberKeyword";
      if (user.type === "BinaryExpression") return ARITHMETIC.test(user.operator);
      return user.type === "UpdateExpression";
    }),
  );

  /** Each place where the same variable or global is named, in source order. */
  usesOf(name: t.Identifier): t.Node[] {
    return this.usesByIdentity().get(this.identityOf(name)) ?? [];
  }

  private readonly usesByIdentity = once(() => {
    const uses = new Map<string, t.Node[]>();
    const keys = this.sites.map(({ node }) => node.type === "ForInStatement" && loopVariable(node));
    const names = new Set(keys.map((key) => key && key.name));
    for (const node of this.variables.references.of.keys())
      if (names.has((node as t.Identifier).name)) append(uses, this.identityOf(node), node);
    for (const list of uses.values()) list.sort((a, b) => startOf(a) - startOf(b));
    return uses;
  });

  /** The sites of one function that look the same key up in the same object. */
  repeatsOf(site: InspectedSite): InspectedSite[] {
    return this.sitesByLookup().get(this.lookupOf(site)) ?? [];
  }

  private readonly sitesByLookup = once(() => {
    const sites = new Map<string, InspectedSite[]>();
    for (const site of this.sites)
      if (site.status !== "proven" && !site.isBuiltinCall) append(sites, this.lookupOf(site), site);
    return sites;
  });

  private lookupOf({ node, key = node, object = node }: InspectedSite): string {
    return `${this.tree.functionOf(node).start} ${this.identityOf(object)} ${this.identityOf(key)}`;
  }
}

function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
