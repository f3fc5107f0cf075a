/** A syntax tree with the way back up. */
import type * as t from "@babel/types";
import { type ChildKeys, isCall, isWrapper } from "../syntax";

export const startOf = (node: t.Node | t.Comment): number => node.start ?? 0;
export const endOf = (node: t.Node | t.Comment): number => node.end ?? 0;

export const contains = (outer: t.Node, inner: t.Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

/** Code that runs at a time of its own, and not where it stands. */
const RUNS_APART = new Set([
  "ArrowFunctionExpression",
  "ClassAccessorProperty",
  "ClassMethod",
  "ClassPrivateMethod",
  "ClassPrivateProperty",
  "ClassProperty",
  "FunctionDeclaration",
  "FunctionExpression",
  "ObjectMethod",
  "Program",
  "TSDeclareMethod",
]);

export class Tree {
  readonly nodes: t.Node[];
  private readonly parents = new Map<t.Node, t.Node>();

  constructor(
    readonly program: t.Program,
    private readonly keys: ChildKeys,
  ) {
    this.nodes = this.inside(program, this.parents);
  }

  /** The node and all its parts, each before its own. */
  inside(root: t.Node, parents?: Map<t.Node, t.Node>): t.Node[] {
    const nodes = [root];
    for (let index = 0; index < nodes.length; index++) {
      const first = nodes.length;
      this.childrenOf(nodes[index], nodes);
      for (let at = first; parents && at < nodes.length; at++) parents.set(nodes[at], nodes[index]);
    }
    return nodes;
  }

  /** In source order. They are added to `children`. */
  childrenOf(node: t.Node, children: t.Node[] = []): t.Node[] {
    const fields = node as unknown as Record<string, t.Node | (t.Node | null)[] | null>;
    for (const key of this.keys[node.type] ?? []) {
      const value = fields[key];
      if (!Array.isArray(value)) {
        if (value) children.push(value);
      } else {
        for (const child of value) if (child) children.push(child);
      }
    }
    return children;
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
      const { id, key } = each as { id?: t.Node; key?: t.Node };
      if (RUNS_APART.has(each.type) && id !== inner && key !== inner) return each;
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
