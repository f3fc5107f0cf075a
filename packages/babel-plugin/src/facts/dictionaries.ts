/** Finds the object literals that no code could miss the prototype of, since all their uses are in sight. */
import type * as t from "@babel/types";
import type { Binding } from "../analysis/scopes";
import type { Site } from "../analysis/sites";
import { isCall, isMember, keyName, literalName, type Member, unwrap } from "../syntax";
import { memoized } from "./memo";
import type { OwnTests } from "./own-tests";
import type { Variables } from "./variables";

export interface Dictionary {
  /** What it is made from. Those that have no prototype already are left out. */
  literals: t.ObjectExpression[];
  /** The loops over it and the lookups in it. */
  sites: Site[];
}

/** A variable, or a property of the object in one. */
interface Place {
  /** All that it is given. */
  values: t.Node[];
  reads: t.Node[];
}

/** These only read their first argument's own keys. */
const READERS = new Set(["entries", "getOwnPropertyNames", "hasOwn", "keys", "values"]);
const BUILTIN_NAMES = new Set(Object.getOwnPropertyNames(Object.prototype));

export class Dictionaries {
  private readonly siteAt: Map<t.Node, Site>;
  /** The nodes with a `this` or a `super` inside them. */
  private readonly withThis = new Set<t.Node>();
  /** The file gives some object another prototype. */
  private readonly relinks: boolean;

  constructor(
    private readonly variables: Variables,
    private readonly ownTests: OwnTests,
    sites: readonly Site[],
  ) {
    const { tree } = variables;
    this.siteAt = new Map(sites.map((site) => [site.node, site]));
    for (const node of tree.nodes) {
      if (node.type !== "ThisExpression" && node.type !== "Super") continue;
      for (const each of tree.upFrom(node)) this.withThis.add(each);
    }
    this.relinks = tree.nodes.some((node) => {
      const name = literalName(node);
      return name === "setPrototypeOf" || (name === "__proto__" && tree.isAssigned(node));
    });
  }

  /** The dictionary that `object` names, if each use of it gives the same without a prototype. */
  dictionaryOf(object: t.Node): Dictionary | undefined {
    const place = this.placeOf(object);
    return place && this.dictionaryIn(place);
  }

  /** Whether `object` is a variable that only holds object literals, which inherit only what all do. */
  holdsOnlyLiterals(object: t.Node): boolean {
    const { variables } = this;
    const binding = variables.bindingOf(object);
    const isSettled = binding?.kind === "const" || variables.privateBindingOf(object);
    return !this.relinks && !!binding && !!isSettled && this.isOnlyGivenLiterals(binding);
  }

  private readonly isOnlyGivenLiterals = memoized(
    (binding: Binding): boolean => this.variable(binding)?.values.every(isPlainLiteral) ?? false,
  );

  private placeOf(wrapped: t.Node): Place | undefined {
    const { variables } = this;
    const node = unwrap(wrapped);
    if (isMember(node)) {
      const [holder, name] = [this.placeOf(node.object), literalName(node)];
      return holder && name !== undefined ? this.propertiesOf(holder)(name) : undefined;
    }
    const binding = variables.privateBindingOf(node);
    return binding && !variables.isExported(binding) ? this.variable(binding) : undefined;
  }

  private readonly variable = memoized((binding: Binding): Place | undefined => {
    const [writes, reads] = [this.variables.writesOf(binding), this.variables.readsOf(binding)];
    const nodeOf = ({ node }: { node: t.Node }): t.Node => node;
    return binding.opaque ? undefined : this.follow([], writes.map(nodeOf), reads.map(nodeOf));
  });

  /** From an object literal that is only used as `holder.name`, to each of its properties. */
  private readonly propertiesOf = memoized(({ values, reads }: Place) => {
    const { tree } = this.variables;
    const members = reads.map((read) => this.memberOf(read));
    const all = values.flatMap((value) => (isPlainLiteral(value) ? value.properties : value));
    const isInSight =
      members.every((member) => member && literalName(member) !== undefined) &&
      all.every((each) => keyName(each) !== undefined && !this.withThis.has(each));

    return memoized((name: string): Place | undefined => {
      if (!isInSight) return undefined;
      const given = all
        .filter((each) => keyName(each) === name)
        .map((each) => (each.type === "ObjectProperty" ? unwrap(each.value) : each));
      const named = (members as Member[]).filter((member) => literalName(member) === name);
      const writes = named.filter((member) => tree.isAssigned(member));
      const others = named.filter((member) => !tree.isAssigned(member));
      return this.follow(given, writes, others);
    });
  });

  /** Nothing if the place gets a value that is not written out, or that goes elsewhere too. */
  private follow(given: t.Node[], writes: t.Node[], reads: t.Node[]): Place | undefined {
    const { tree } = this.variables;
    const values = [...given];
    for (const user of writes.map((write) => tree.userOf(write))) {
      const isStatement = tree.parentOf(user)?.type === "ExpressionStatement";
      if (user.type === "VariableDeclarator" && user.init) values.push(unwrap(user.init));
      else if (user.type === "AssignmentExpression" && user.operator === "=" && isStatement)
        values.push(unwrap(user.right));
      else return undefined;
    }
    return values.length > 0 ? { values, reads } : undefined;
  }

  private readonly dictionaryIn = memoized(({ values, reads }: Place): Dictionary | undefined => {
    const { tree } = this.variables;
    const literals = values.filter((value) => !hasNoPrototype(this.variables, value));
    if (!literals.every(isPlainLiteral) || literals.some((each) => this.hasMethodWithThis(each)))
      return undefined;
    if (!reads.every((read) => this.isHarmless(read))) return undefined;
    // A method gets the dictionary as its `this`, so each must be in sight and leave that alone.
    const members = reads.flatMap((read) => this.memberOf(read) ?? []);
    const mayCall =
      values.every((value) => this.holdsOnlyPlainFunctions(value)) &&
      !members.some((member) => tree.isAssigned(member));
    if (!mayCall && members.some((member) => tree.isCalled(member))) return undefined;
    return { literals, sites: reads.flatMap((read) => this.siteAt.get(tree.userOf(read)) ?? []) };
  });

  private isHarmless(read: t.Node): boolean {
    const { references, tree } = this.variables;
    const [whole, user] = [tree.wrapped(read), tree.userOf(read)];
    const site = this.siteAt.get(user);
    if (site?.object === read) return !site.isBuiltinCall && !this.mayMeanBuiltIn(site);
    if (isMember(user) && user.object === whole) {
      const isTemplate = unwrap(user.property).type === "TemplateLiteral";
      return !isTemplate && !BUILTIN_NAMES.has(literalName(user) ?? "");
    }
    if (isCall(user) && user.arguments[0] === whole) {
      const callee = unwrap(user.callee);
      const replacer = user.arguments[1]?.type ?? "NullLiteral";
      return (
        READERS.has(references.globalMethod(callee, "Object") ?? "") ||
        (references.globalMethod(callee, "JSON") === "stringify" && replacer === "NullLiteral") ||
        this.ownTests.callsOwnMethod(callee)
      );
    }
    return user.type === "SpreadElement" && tree.parentOf(user)?.type === "ObjectExpression";
  }

  /** A trap that passes its key on, or a method's name that the author has spelt out, has no guard. */
  private mayMeanBuiltIn({ status, key }: Site): boolean {
    const { binding, isCalled } = (key && this.variables.references.of.get(key)) ?? {};
    return status === "proven" && (isCalled === true || binding?.kind === "param");
  }

  private memberOf(object: t.Node): Member | undefined {
    const { tree } = this.variables;
    const user = tree.userOf(object);
    return isMember(user) && user.object === tree.wrapped(object) ? user : undefined;
  }

  /** A getter could hand `this` on, and `super` needs the prototype. */
  private hasMethodWithThis({ properties }: t.ObjectExpression): boolean {
    return properties.some((each) => each.type === "ObjectMethod" && this.withThis.has(each));
  }

  private holdsOnlyPlainFunctions(value: t.Node): boolean {
    const isFunction = (each: t.Node): boolean =>
      each.type === "ObjectProperty"
        ? unwrap(each.value).type.endsWith("FunctionExpression")
        : each.type === "ObjectMethod" && each.kind === "method";
    return (
      value.type === "ObjectExpression" &&
      !this.withThis.has(value) &&
      value.properties.every((each) => isFunction(each) || isNullPrototype(each))
    );
  }
}

export function hasNoPrototype({ references }: Variables, value: t.Node): boolean {
  if (value.type === "ObjectExpression") return value.properties.some(isNullPrototype);
  return (
    isCall(value) &&
    references.globalMethod(value.callee, "Object") === "create" &&
    value.arguments[0]?.type === "NullLiteral"
  );
}

export function isPlainLiteral(node: t.Node): node is t.ObjectExpression {
  return (
    node.type === "ObjectExpression" && !node.properties.some((it) => keyName(it) === "__proto__")
  );
}

function isNullPrototype(property: t.Node): boolean {
  return (
    property.type === "ObjectProperty" &&
    keyName(property) === "__proto__" &&
    property.value.type === "NullLiteral"
  );
}
