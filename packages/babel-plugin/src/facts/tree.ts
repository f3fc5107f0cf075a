/** A syntax tree with the way back up. */
import type * as t from "@babel/types";
import { type ChildKeys, isCall, isWrapper } from "../syntax";

export const startOf = (node: t.Node | t.Comment): number => node.start ?? 0;
export const endOf = (node: t.Node | t.Comment): number => node.end ?? 0;

export const contains = (outer: t.Node, inner: t.Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

/** Code that runs at a time of its own, and not where it stands. */
const RUNS_APART = /Function(Declaration|Expression)$|Method$|^Class\w*Property$|^Program$/;

export class Tree {
  readonly nodes: t.Node[];
  private readonly parents = new Map<t.Node, t.Node>();

  constructor(
    readonly program: t.Program,
    private readonly keys: ChildKeys,
  ) {
    this.nodes = this.inside(program);
    for (const node of this.nodes)
      for (const child of this.childrenOf(node)) this.parents.set(child, node);
  }

  /** The node and all its parts, each before its own. */
  inside(root: t.Node): t.Node[] {
    const nodes = [root];
    // An array's iterator also visits what is added meanwhile.
    for (const node of nodes) for (const child of this.childrenOf(node)) nodes.push(child);
    return nodes;
  }

  private childrenOf(node: t.Node): t.Node[] {
    const fields = node as unknown as Record<string, t.Node | (t.Node | null)[] | null>;
    return (this.keys[node.type] ?? []).flatMap((key) => fields[key]).filter((child) => !!child);
  }

  parentOf(node: t.Node): t.Node | undefined {
    return this.parents.get(node);
  }

  /** The node itself, then each that is around it. */
  *upFrom(node: t.Node): Generator<t.Node, void> {
    for (let each: t.Node | undefined = node; each; each = this.parentOf(each)) yield each;
  }

  /** The node with the parentheses and type assertions around it. */
  wrapped(node: t.Node): t.Node {
    const parent = this.parentOf(node);
    return parent && isWrapper(parent) && parent.expression === node ? this.wrapped(parent) : node;
  }

  /** What uses the node's value. */
  userOf(node: t.Node): t.Node {
    return this.parentOf(this.wrapped(node)) ?? this.program;
  }

  /** The function, class field or program that runs the node. A function's name lies outside it. */
  functionOf(node: t.Node): t.Node {
    let inner = node;
    for (const each of this.upFrom(node)) {
      const isOutside =
        ("id" in each && each.id === inner) || ("key" in each && each.key === inner);
      if (RUNS_APART.test(each.type) && !isOutside) return each;
      inner = each;
    }
    return this.program;
  }

  /** Whether something is assigned to the member expression. */
  isAssigned(member: t.Node): boolean {
    const [whole, user] = [this.wrapped(member), this.userOf(member)];
    switch (user.type) {
      case "AssignmentExpression":
      case "AssignmentPattern":
      case "ForInStatement":
      case "ForOfStatement":
        return user.left === whole;
      case "ObjectProperty":
        return user.value === whole && this.parentOf(user)?.type === "ObjectPattern";
      default:
        return ["UpdateExpression", "ArrayPattern", "RestElement"].includes(user.type);
    }
  }

  /** Whether the member expression is called, and so hands its object on as `this`. */
  isCalled(member: t.Node): boolean {
    const [whole, user] = [this.wrapped(member), this.userOf(member)];
    if (isCall(user)) return user.callee === whole;
    return user.type === "Decorator" || user.type === "TaggedTemplateExpression";
  }

  /** Whether a failed write at this node throws. A file may still be made strict later. */
  isStrict(node: t.Node): boolean {
    return [...this.upFrom(node)].some(
      (each) =>
        each.type === "ClassDeclaration" ||
        each.type === "ClassExpression" ||
        (each.type === "Program" && each.sourceType === "module") ||
        ("directives" in each && each.directives.some(({ value }) => value.value === "use strict")),
    );
  }
}
