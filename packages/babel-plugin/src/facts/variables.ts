/** Who can reach a variable, and when two expressions name the same thing. */
import type * as t from "@babel/types";
import { isComponent } from "../../../common/src";
import type { Inspection } from "../analysis/inspect";
import type { References } from "../analysis/references";
import { type Binding, isFixed, type Reference } from "../analysis/scopes";
import { isMember, literalName, unwrap } from "../syntax";
import { memoized } from "./memo";
import { contains, type Tree } from "./tree";

const COMMONJS_GLOBALS = ["exports", "module", "require"];
const PAGE_GLOBALS = ["document", "self", "window"];

/** No two longer paths count as the same, so that none overflows the stack. */
const MAX_PATH = 32;

export interface Loading extends Pick<Inspection, "references" | "filename" | "isModule"> {
  /** Node or a bundler has been seen to load the file. */
  ranAsModule: boolean;
}

export class Variables {
  readonly references: References;
  /** No other script of a page, and no component's markup, shares the top level. */
  readonly isTopPrivate: boolean;
  /** Names with uses that the walk does not list: in JSX, and of a function declared in a block. */
  private readonly unlisted = new Set<string>();
  private count = 0;
  private readonly numberOf = memoized<object, number>(() => this.count++);

  constructor(
    readonly tree: Tree,
    { references, filename, isModule, ranAsModule }: Loading,
  ) {
    this.references = references;
    const mentions = (names: string[]): boolean => names.some((it) => references.globals.has(it));
    const isForNode = ranAsModule || !!tree.program.interpreter || mentions(COMMONJS_GLOBALS);
    const isCommonJs = isForNode && !references.isUmd && !mentions(PAGE_GLOBALS);
    this.isTopPrivate =
      !isComponent(filename) && (isModule || isCommonJs || /\.c[jt]s$/.test(filename));

    for (const node of tree.nodes) {
      if (node.type === "JSXIdentifier" && this.isJsxVariable(node)) this.unlisted.add(node.name);
      if (node.type === "FunctionDeclaration" && node.id && !this.standsInBody(node))
        this.unlisted.add(node.id.name);
    }
  }

  /** The variable that the node certainly names. */
  bindingOf(node: t.Node): Binding | undefined {
    const { binding, intercepted } = this.references.of.get(unwrap(node)) ?? {};
    return intercepted || binding?.scope.evals ? undefined : binding;
  }

  /** The same, if `uses` has all that can write the variable or, short of an export, read it. */
  privateBindingOf(node: t.Node): Binding | undefined {
    const binding = this.bindingOf(node);
    if (!binding) return undefined;
    const { name } = unwrap(node) as t.Identifier;
    // A `var` of a parameter's name is that parameter, which `arguments` may stand for.
    const outer = binding.scope.parent?.bindings.get(name);
    if (this.unlisted.has(name) || (outer?.kind === "param" && outer.exposed)) return undefined;
    const isPrivate = binding.scope === this.references.top ? this.isTopPrivate : !binding.exposed;
    return isPrivate && binding.source === undefined ? binding : undefined;
  }

  /** The uses that read it. `var a;` does not. */
  readonly readsOf = memoized((binding: Binding): Reference[] =>
    binding.uses.filter(({ node, isWrite }) => {
      const parent = this.tree.parentOf(node);
      return !isWrite && !(parent?.type === "VariableDeclarator" && parent.id === node);
    }),
  );

  readonly writesOf = memoized((binding: Binding): Reference[] =>
    binding.uses.filter(({ isWrite }) => isWrite),
  );

  /** Whether it is declared with `export`. In `export { a }`, the name is a read like any other. */
  readonly isExported = memoized((binding: Binding): boolean =>
    binding.uses.some(({ node }) =>
      [...this.tree.upFrom(node)].some(
        (each) =>
          each.type === "ExportNamedDeclaration" &&
          each.declaration?.type === "VariableDeclaration" &&
          each.declaration.declarations.some(({ id }) => contains(id, node)),
      ),
    ),
  );

  /**
   * What a variable is given, if that happens just once: an expression, its own declaration as a
   * function, or its property in a pattern.
   */
  onlyValueOf(node: t.Node): t.Node | undefined {
    const binding = this.bindingOf(node);
    return binding && this.onlyValue(binding);
  }

  private readonly onlyValue = memoized((binding: Binding): t.Node | undefined => {
    const [value] = binding.values;
    if (binding.values.length !== 1 || binding.kind === "param") return undefined;
    const [write] = this.writesOf(binding);
    if (!write) return value.kind === "function" ? value.node : undefined;
    const user = this.tree.userOf(write.node);
    if (user.type === "VariableDeclarator") return user.init ?? undefined;
    if (user.type === "AssignmentExpression") return user.operator === "=" ? user.right : undefined;
    return user.type === "ObjectProperty" ? user : undefined;
  });

  /** Which parameter of `fn` the node is, if nothing assigns that. Else -1. */
  positionAmongParams(fn: t.Node, node: t.Node): number {
    const [summary, binding] = [this.references.definitions.get(fn), this.bindingOf(node)];
    const isAsGiven = binding && isFixed(binding) && !binding.exposed;
    return summary?.kind === "function" && isAsGiven ? summary.params.indexOf(binding) : -1;
  }

  /** A guard lets through the key that a Proxy's trap has handed to any function. */
  mayBeKeyOfTrap(key: t.Node): boolean {
    const { globals, of } = this.references;
    return globals.has("Proxy") && of.get(key)?.binding?.kind === "param";
  }

  /** The function or program of which each run has its own copy of the variable. */
  ownerOf({ scope }: Binding): t.Node {
    return this.tree.functionOf(scope.node ?? this.tree.program);
  }

  /** Whether reading it twice in a row runs no code, and gives one value. */
  isRepeatable(wrapped: t.Node): boolean {
    const node = unwrap(wrapped);
    const { binding, intercepted } = this.references.of.get(node) ?? {};
    // A name that is not declared may be an accessor of the global object's.
    return node.type === "ThisExpression" || (binding !== undefined && !intercepted);
  }

  /** Equal for two spellings of one path, such as `this.table[k]`, from the same variables. */
  identityOf(wrapped: t.Node, depth = 0): string {
    const node = unwrap(wrapped);
    if (node.type === "ThisExpression") return `this${this.numberOf(this.thisOf(node))}`;
    if (node.type === "NumericLiteral") return `${node.value}`;
    if (node.type === "Identifier") {
      const binding = this.references.of.get(node)?.binding;
      return binding ? `#${this.numberOf(binding)}` : node.name;
    }
    if (!isMember(node) || depth > MAX_PATH) return `#${this.numberOf(node)}`;
    const name = node.property.type === "PrivateName" ? node.property.id.name : literalName(node);
    const key =
      name === undefined ? this.identityOf(node.property, depth + 1) : JSON.stringify(name);
    return `${this.identityOf(node.object, depth + 1)}[${key}]`;
  }

  /** The methods of one class or literal are taken to share their `this`. */
  private thisOf(node: t.Node): t.Node {
    const shares = /^(ClassBody|ObjectExpression|Program)$/;
    return [...this.tree.upFrom(node)].find(({ type }) => shares.test(type)) ?? node;
  }

  private isJsxVariable(node: t.JSXIdentifier): boolean {
    const parent = this.tree.parentOf(node);
    if (parent?.type === "JSXMemberExpression") return parent.object === node;
    return parent?.type === "JSXOpeningElement" && !/^[a-z]/.test(node.name);
  }

  private standsInBody(declaration: t.Node): boolean {
    const [, parent, grandparent] = this.tree.upFrom(declaration);
    return [parent, grandparent].includes(this.tree.functionOf(parent));
  }
}
