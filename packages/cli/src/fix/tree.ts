/** A file's syntax tree with the way back up, and the small questions that mending asks of it. */
import * as t from "@babel/types";
import { lineStarts, parseScripts, type Position, type Syntax } from "../../../core/src";

export type Member = t.MemberExpression | t.OptionalMemberExpression;

export const startOf = (node: t.Node | t.Comment): number => node.start ?? 0;
export const endOf = (node: t.Node | t.Comment): number => node.end ?? 0;

export const contains = (outer: t.Node, inner: t.Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

export const isMember = (node: t.Node | undefined): node is Member =>
  t.isMemberExpression(node) || t.isOptionalMemberExpression(node);

export const isCall = (
  node: t.Node | undefined,
): node is t.CallExpression | t.OptionalCallExpression =>
  t.isCallExpression(node) || t.isOptionalCallExpression(node);

const WRAPPER =
  /^(ParenthesizedExpression|TypeCastExpression|TS(As|Satisfies|NonNull)Expression|TSTypeAssertion)$/;

/** Without parentheses and type assertions. */
export function bare(node: t.Node): t.Node {
  return WRAPPER.test(node.type) ? bare((node as t.ParenthesizedExpression).expression) : node;
}

/** `a`, `this.a` or `a.b.c`, as its names. */
export function pathOf(wrapped: t.Node): string[] | undefined {
  const node = bare(wrapped);
  if (t.isIdentifier(node)) return [node.name];
  if (t.isThisExpression(node)) return ["this"];
  if (!t.isMemberExpression(node) || node.computed) return undefined;
  const name = t.isPrivateName(node.property)
    ? `#${node.property.id.name}`
    : (node.property as t.Identifier).name;
  const path = pathOf(node.object);
  return path && [...path, name];
}

export function someIn(root: t.Node, holds: (node: t.Node) => boolean): boolean {
  let found = false;
  t.traverseFast(root, (node) => void (found ||= holds(node)));
  return found;
}

export class Tree {
  readonly files: t.File[];
  /** In source order, each before its parts. */
  readonly nodes: t.Node[] = [];
  readonly comments: t.Comment[];
  readonly #parents = new Map<t.Node, t.Node>();
  readonly #variables = new Map<string, t.Node[]>();
  readonly #lineStarts: number[];

  constructor(
    readonly text: string,
    syntax: Syntax,
  ) {
    this.files = parseScripts(text, syntax);
    this.comments = this.files.flatMap(({ comments }) => comments ?? []);
    this.#lineStarts = lineStarts(text);
    for (const { program } of this.files) {
      t.traverse(program, (node, ancestors) => {
        const parent = ancestors.at(-1)?.node;
        this.nodes.push(node);
        if (parent) this.#parents.set(node, parent);
        if (!t.isIdentifier(node) && !t.isJSXIdentifier(node)) return;
        if (isPropertyName(node, parent) || t.isTSType(parent)) return;
        const uses = this.#variables.get(node.name) ?? [];
        this.#variables.set(node.name, uses);
        uses.push(node);
      });
    }
  }

  offsetOf({ line, column }: Position): number {
    return this.#lineStarts[line - 1] + column - 1;
  }

  textOf(node: t.Node): string {
    return this.text.slice(startOf(node), endOf(node));
  }

  /** The text without white space, parentheses and types, to compare two expressions by. */
  likenessOf(node: t.Node): string {
    return pathOf(node)?.join(".") ?? this.textOf(bare(node)).replace(/\s+/g, "");
  }

  parentOf(node: t.Node): t.Node | undefined {
    return this.#parents.get(node);
  }

  /** The node with the parentheses and type assertions around it. */
  wrapped(node: t.Node): t.Node {
    const parent = this.parentOf(node);
    return parent && WRAPPER.test(parent.type) && bare(parent) === bare(node)
      ? this.wrapped(parent)
      : node;
  }

  /** What uses the node's value. */
  userOf(node: t.Node): t.Node | undefined {
    return this.parentOf(this.wrapped(node));
  }

  /** The nearest first. */
  ancestorsOf(node: t.Node): t.Node[] {
    const parent = this.parentOf(node);
    return parent ? [parent, ...this.ancestorsOf(parent)] : [];
  }

  /** The function around the node, or else its program. */
  functionOf(node: t.Node): t.Node {
    return this.ancestorsOf(node).find((each) => t.isFunction(each) || t.isProgram(each)) ?? node;
  }

  /** Every mention of a variable of this name, in any scope. Counting too many only makes a mend plainer or rarer. */
  mentionsOf(name: string, inside?: t.Node): t.Node[] {
    return (this.#variables.get(name) ?? []).filter((node) => !inside || contains(inside, node));
  }

  /** Whether something is assigned to the node, or it is declared here. */
  isTarget(node: t.Node): boolean {
    const [whole, user] = [this.wrapped(node), this.userOf(node)];
    if (t.isObjectProperty(user))
      return user.value === whole && t.isObjectPattern(this.parentOf(user));
    if (t.isUpdateExpression(user) || t.isArrayPattern(user) || t.isRestElement(user)) return true;
    const isSetter =
      t.isAssignmentExpression(user) || t.isAssignmentPattern(user) || t.isForXStatement(user);
    return isSetter ? user.left === whole : t.isVariableDeclarator(user) && user.id === whole;
  }

  /** The offset of the first `sign` from `from` on that is in no comment. */
  find(sign: string, from: number): number {
    const at = this.text.indexOf(sign, from);
    const comment = this.comments.find((each) => startOf(each) <= at && at < endOf(each));
    return comment ? this.find(sign, endOf(comment)) : at;
  }

  /** Reading it once more runs no code, and gives the same value. */
  isRepeatable(node: t.Node): boolean {
    return (
      pathOf(node)?.length === 1 && !this.ancestorsOf(node).some((each) => t.isWithStatement(each))
    );
  }
}

function isPropertyName(node: t.Node, parent: t.Node | undefined): boolean {
  const { key, property, computed, shorthand } = (parent ?? {}) as Record<string, unknown>;
  return !computed && !shorthand && (key === node || property === node);
}
