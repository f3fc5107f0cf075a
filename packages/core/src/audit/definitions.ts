/**
 * The functions and constants that an expression may name, whatever the order in which code runs.
 * Where the object of `a.name` is not in sight, any property of that name may be meant.
 */
import type * as t from "@babel/types";
import { calleeName, isMember, rootOf, unwrap, WHOLE_MODULE } from "../../../babel-plugin/src";
import type { Given } from "./given";
import { ALL_OF, moduleName, type Modules } from "./modules";
import {
  append,
  applicationOf,
  type Invocation,
  isClass,
  isFunction,
  isInvocation,
  nameOf,
} from "./nodes";
import type { Place, Unit } from "./unit";

/** How many definitions a name may have, and how many names a search goes through. */
const MAX_CHOICES = 8;
const MAX_DEPTH = 24;

/** A method with one of these names is the language's own, unless its object is in sight. */
const BUILTIN_NAMES = new Set(
  [
    Object,
    Reflect,
    JSON,
    ...[Array, String, Map, Set, Promise, RegExp, Function, Object].map(
      ({ prototype }) => prototype,
    ),
  ].flatMap((each) => Object.getOwnPropertyNames(each)),
);

type Arguments = (fn: Place<t.Function>, index: number) => Place[];

export class Definitions {
  private readonly known = new Map<object, Place[]>();
  private everywhere: Map<string, Place[]> | undefined;
  private depth = 0;
  private argumentsOf: Arguments | undefined;

  constructor(private readonly modules: Modules) {}

  /** From now on, a parameter stands for its arguments. */
  followParameters(argumentsOf: Arguments): void {
    this.argumentsOf = argumentsOf;
    this.known.clear();
  }

  /** A module stands as its `Program`. What cannot be followed further stands for itself. */
  of(unit: Unit, wrapped: t.Node): Place[] {
    if (this.depth > MAX_DEPTH) return [];
    this.depth++;
    const found = this.follow(unit, unwrap(wrapped));
    this.depth--;
    return distinct(found);
  }

  /** The functions that calling it may run. */
  functionsOf(unit: Unit, node: t.Node): Place<t.Function>[] {
    return this.of(unit, node)
      .flatMap((each) => this.whole(each))
      .flatMap(({ unit, node }) => {
        const fn = isClass(node) ? unit.membersOf(node).get("constructor")?.[0] : node;
        return fn && isFunction(fn) ? { unit, node: fn } : [];
      });
  }

  /** `module.exports`, for a module. */
  whole(place: Place): Place[] {
    if (place.node.type !== "Program") return [place];
    const { unit } = place;
    const exported = this.modules.exportsOf(unit);
    return this.once(place.node, () =>
      this.all(unit, exported.get(WHOLE_MODULE) ?? exported.get("default")).flatMap((each) =>
        this.whole(each),
      ),
    );
  }

  private follow(unit: Unit, node: t.Node): Place[] {
    switch (node.type) {
      case "Identifier": {
        const binding = unit.bindingOf(node);
        if (!binding) return [{ unit, node }];
        if (binding.kind === "param" && binding.values.length === 1 && !this.argumentsOf) return [];
        return this.once(binding, () =>
          unit
            .givenTo(binding)
            .slice(0, MAX_CHOICES)
            .flatMap((given) => this.given(unit, given)),
        );
      }
      case "ConditionalExpression":
        return this.all(unit, [node.consequent, node.alternate]);
      case "LogicalExpression":
        return this.all(unit, node.operator === "&&" ? [node.right] : [node.left, node.right]);
      case "SequenceExpression":
        return this.all(unit, node.expressions.slice(-1));
      case "AssignmentExpression":
        return this.of(unit, node.right);
      case "AwaitExpression":
        return this.of(unit, node.argument);
      case "ImportDefaultSpecifier":
      case "ImportNamespaceSpecifier":
      case "ImportSpecifier":
      case "ExportNamespaceSpecifier":
      case "ExportSpecifier":
        return this.imported(unit, node);
      case "TSImportEqualsDeclaration":
        return "expression" in node.moduleReference
          ? this.module(unit, node.moduleReference.expression)
          : [];
      default:
        if (isInvocation(node)) return this.once(node, () => this.result(unit, node));
        return isMember(node) ? this.once(node, () => this.member(unit, node)) : [{ unit, node }];
    }
  }

  private all(unit: Unit, nodes: readonly t.Node[] = []): Place[] {
    return nodes.slice(0, MAX_CHOICES).flatMap((node) => this.of(unit, node));
  }

  private once(key: object, find: () => Place[]): Place[] {
    let found = this.known.get(key);
    if (found) return found;
    // A cycle adds nothing.
    this.known.set(key, []);
    this.known.set(key, (found = distinct(find())));
    return found;
  }

  private given(unit: Unit, { node, path, parameter }: Given): Place[] {
    const wholes = parameter
      ? (this.argumentsOf?.({ unit, node: node as t.Function }, parameter.index) ?? [])
      : [{ unit, node }];
    return path.reduce(
      (owners, name) => owners.flatMap((owner) => this.property(owner, name)),
      wholes.slice(0, MAX_CHOICES).flatMap((each) => this.of(each.unit, each.node)),
    );
  }

  private module(unit: Unit, specifier: t.Node | null | undefined): Place[] {
    const found =
      specifier?.type === "StringLiteral" && this.modules.resolve(unit.file, specifier.value);
    return found ? [{ unit: found, node: found.tree.program }] : [];
  }

  private imported(unit: Unit, node: t.ModuleSpecifier): Place[] {
    const modules = this.module(unit, (unit.tree.parentOf(node) as t.ImportDeclaration).source);
    if (node.type.includes("Namespace")) return modules;
    const inner =
      node.type === "ExportSpecifier" ? node.local : "imported" in node && node.imported;
    return modules.flatMap((each) => this.property(each, inner ? moduleName(inner) : "default"));
  }

  private result(unit: Unit, call: Invocation): Place[] {
    const { callee, name, receiver, args } = applicationOf(call);
    const [first] = args;
    if (name === "require" || callee.type === "Import") return this.module(unit, first);
    if (name === "bind" && receiver) return this.of(unit, receiver);
    if (name === "freeze" && first) return this.of(unit, first);
    // Compilers wrap `require` in a helper.
    const isWrapper = first && isInvocation(first) && applicationOf(first).name === "require";
    if (isWrapper) return this.of(unit, first);
    if (call.type === "NewExpression") return [{ unit, node: call }];
    const made = this.functionsOf(unit, callee)
      .flatMap((fn) => this.all(fn.unit, fn.unit.returnsOf(fn.node)))
      .filter(({ node }) => isFunction(node) || isClass(node) || node.type === "ObjectExpression");
    return made.length > 0 ? made : [{ unit, node: call }];
  }

  private member(unit: Unit, node: t.MemberExpression | t.OptionalMemberExpression): Place[] {
    const name = nameOf(node);
    const owners = this.of(unit, node.object);
    // A table of functions may give any of them.
    if (name === undefined)
      return owners.flatMap((owner) =>
        owner.node.type === "ObjectExpression"
          ? this.all(owner.unit, owner.node.properties.slice(0, MAX_CHOICES).map(valueOf)).filter(
              (it) => isFunction(it.node),
            )
          : [],
      );
    const found = owners.flatMap((owner) => this.property(owner, name));
    if (found.length > 0) return found;
    if (BUILTIN_NAMES.has(name)) return [{ unit, node }];
    return unit.named.has(name) ? this.named(unit, name) : this.anywhere(name);
  }

  private named(unit: Unit, name: string): Place[] {
    const values = unit.named.get(name);
    return values ? this.once(values, () => this.all(unit, values)) : [];
  }

  private property(owner: Place, name: string): Place[] {
    const { unit, node } = owner;
    if (node.type === "Program") return this.exported(owner, name);
    if (node.type === "NewExpression")
      return this.of(unit, node.callee)
        .flatMap((each) => this.whole(each))
        .flatMap((made) => (made.node.type === "NewExpression" ? [] : this.property(made, name)));
    const own =
      (isClass(node) || node.type === "ObjectExpression") && unit.membersOf(node).get(name);
    if (own) return this.all(unit, own.map(valueOf));
    const added = node.type === "FunctionDeclaration" ? addedTo(unit, node, name) : [];
    if (added.length > 0) return this.all(unit, added);
    const isInSight =
      /^(This|Object)Expression$/.test(node.type) || isClass(node) || isFunction(node);
    return isInSight ? this.named(unit, name) : [];
  }

  private exported(module: Place, name: string): Place[] {
    const { unit } = module;
    const exported = this.modules.exportsOf(unit);
    if (exported.has(name)) return this.all(unit, exported.get(name));
    if (name === "default") return this.whole(module);
    if (unit.named.has(name)) return this.named(unit, name);
    const inWhole = this.whole(module).flatMap((each) => this.property(each, name));
    if (inWhole.length > 0) return inWhole;
    // It has come through `export *`, or through what a compiler makes of that.
    return exported.has(ALL_OF) || !BUILTIN_NAMES.has(name) ? this.anywhere(name) : [];
  }

  /** The values of that name in the whole package, unless the name is too common to tell. */
  private anywhere(name: string): Place[] {
    const places = this.placesNamed(name);
    if (places.length === 0 || places.length > MAX_CHOICES) return [];
    return this.once(places, () => places.flatMap(({ unit, node }) => this.of(unit, node)));
  }

  private placesNamed(name: string): Place[] {
    if (!this.everywhere) {
      this.everywhere = new Map();
      for (const unit of this.modules.all()) {
        const exported = [...this.modules.exportsOf(unit)];
        for (const [each = "", nodes] of [
          ...unit.named,
          ...exported.filter(([it = ""]) => !unit.named.has(it)),
        ])
          for (const node of nodes) append(this.everywhere, each, { unit, node });
      }
    }
    return this.everywhere.get(name) ?? [];
  }
}

const valueOf = (member: t.Node): t.Node =>
  ("value" in member && (member.value as t.Node)) || member;

/** The values of `Owner.name = value` and `Owner.prototype.name = value`. */
function addedTo(unit: Unit, { id }: t.FunctionDeclaration, name: string): t.Node[] {
  return (unit.named.get(name) ?? []).slice(0, 8 * MAX_CHOICES).filter((value) => {
    const user = unit.tree.userOf(value);
    return user.type === "AssignmentExpression" && calleeName(rootOf(user.left)) === id?.name;
  });
}

function distinct(places: Place[]): Place[] {
  if (places.length < 2) return places;
  const kept: Place[] = [];
  for (const each of places)
    if (kept.length < MAX_CHOICES && !kept.some(({ node }) => node === each.node)) kept.push(each);
  return kept;
}
