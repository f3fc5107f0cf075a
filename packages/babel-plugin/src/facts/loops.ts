/** What a test at the top of a `for...in` may rely on. */
import type * as t from "@babel/types";
import type { Binding } from "../analysis/scopes";
import { boundNames, unwrap } from "../syntax";
import { memoized } from "./memo";
import { contains } from "./tree";
import type { Variables } from "./variables";

/** The variable that a loop's keys go to, if it is a plain one. */
export function loopVariable({ left }: t.ForInStatement): t.Identifier | undefined {
  const head = left.type === "VariableDeclaration" ? left.declarations[0].id : unwrap(left);
  return head.type === "Identifier" ? head : undefined;
}

export class LoopFacts {
  constructor(private readonly variables: Variables) {}

  /** Whether the body's block has a name of its own, which a test at its top would find instead. */
  redeclares({ body }: t.ForInStatement, name: string): boolean {
    const scope = this.variables.references.scopes.get(body);
    return body.type === "BlockStatement" && scope?.bindings.has(name) === true;
  }

  /**
   * Whether the subject can be read again at each turn. Only `this` and a variable can: any call, and
   * any getter, may replace a property.
   */
  keepsSubject(loop: t.ForInStatement): boolean {
    const { variables } = this;
    const subject = unwrap(loop.right);
    if (subject.type === "ThisExpression") return true;
    if (subject.type !== "Identifier" || this.redeclares(loop, subject.name)) return false;
    const kind = variables.bindingOf(subject)?.kind;
    if (kind === "const" || kind === "namespace") return true;

    const binding = variables.privateBindingOf(subject);
    const writing = binding && this.nodesThatWrite(binding);
    if (!writing || writing.has(loop)) return false;
    // The owner alone writes it. That can go on during another function's loop if either is paused.
    const [owner, runner] = [variables.ownerOf(binding), variables.tree.functionOf(loop)];
    const canInterleave = is(owner, "generator") || is(runner, "generator") || is(runner, "async");
    const isReassigned = variables.writesOf(binding).length > Number(kind === "param");
    return owner === runner || !canInterleave || !isReassigned;
  }

  /**
   * Whether a key that the loop skips could still be read from its variable: after the loop, from
   * a closure or from another script.
   */
  leaksSkippedKey(loop: t.ForInStatement, key: t.Identifier): boolean {
    const { variables } = this;
    if (loop.left.type === "VariableDeclaration" && loop.left.kind !== "var") return false;
    const binding = variables.privateBindingOf(key);
    const readers = binding && this.loopsThatRead(binding);
    if (!readers || variables.ownerOf(binding) !== variables.tree.functionOf(loop)) return true;
    return [...variables.tree.upFrom(loop)].some((each) => each !== loop && readers.has(each));
  }

  /** Each node with a write inside it. Nothing if a function other than the owner writes. */
  private readonly nodesThatWrite = memoized((binding: Binding): Set<t.Node> | undefined => {
    const { variables } = this;
    const nodes = new Set<t.Node>();
    for (const { node } of variables.writesOf(binding)) {
      if (variables.tree.functionOf(node) !== variables.ownerOf(binding)) return undefined;
      for (const each of variables.tree.upFrom(node)) nodes.add(each);
    }
    return nodes;
  });

  /** For each read, the nearest loop around it that first assigns the variable. Nothing if one has none. */
  private readonly loopsThatRead = memoized((binding: Binding): Set<t.Node> | undefined => {
    const { variables } = this;
    if (variables.isExported(binding)) return undefined;
    const loops = new Set<t.Node>();
    for (const { node } of variables.readsOf(binding)) {
      const { name } = node as t.Identifier;
      const loop = [...variables.tree.upFrom(node)].find((each) => assignsFirst(each, name, node));
      if (!loop || variables.tree.functionOf(node) !== variables.ownerOf(binding)) return undefined;
      loops.add(loop);
    }
    return loops;
  });
}

function is(node: t.Node, kind: "async" | "generator"): boolean {
  return kind in node && (node as t.Function)[kind] === true;
}

/** Whether `node` is a loop whose head has assigned `name` by the time that `read` runs. */
function assignsFirst(node: t.Node, name: string, read: t.Node): boolean {
  if (node.type === "ForInStatement" || node.type === "ForOfStatement")
    return boundNames(node.left).includes(name) && contains(node.body, read);
  if (node.type !== "ForStatement" || !node.init || contains(node.init, read)) return false;
  const { init } = node;
  if (init.type === "AssignmentExpression")
    return init.operator === "=" && boundNames(init.left).includes(name);
  return (
    init.type === "VariableDeclaration" &&
    init.declarations.some((each) => each.init && boundNames(each.id).includes(name))
  );
}
