/**
 * Keys of built code that are numbers or symbols, which no rule hides. A source's own sites are
 * proven by `inspect`. This is for the lookups that compilers add, and for a bundle so large that
 * its sources are only read where something else is left to explain.
 */
import { keyOf, type Node, unwrap, type Variable, variableOf } from "./tree";

const ARITHMETIC = new Set(["-", "*", "/", "%", "**", "|", "&", "^", "<<", ">>", ">>>"]);

const known = new WeakMap<Variable, boolean>();

export function isNumeric(key: Node): boolean {
  const assumed = new Set<Variable>();
  const pending = [key];
  let holds = true;
  for (let next = pending.pop(); next && holds; next = pending.pop()) {
    const node = unwrap(next);
    const variable = node.type === "Identifier" ? variableOf(node) : undefined;
    if (variable && (assumed.has(variable) || known.get(variable))) continue;
    const premises = variable ? valuesGiven(variable) : operandsOf(node);
    if (variable) assumed.add(variable);
    for (const premise of premises ?? []) pending.push(premise);
    holds = premises !== undefined;
  }
  if (holds) for (const variable of assumed) known.set(variable, true);
  else if (unwrap(key).type === "Identifier") known.set([...assumed][0] ?? {}, false);
  return holds;
}

function valuesGiven(variable: Variable): Node[] | undefined {
  const { isOpaque, values } = variable;
  return isOpaque || values.length === 0 || known.has(variable) ? undefined : values;
}

/** What must be numeric for `node` to be. */
function operandsOf(node: Node): Node[] | undefined {
  switch (node.type) {
    case "Literal":
      return typeof node.value === "number" || typeof node.value === "bigint" ? [] : undefined;
    case "UpdateExpression":
      return [];
    case "UnaryExpression":
      return ["+", "-", "~"].includes(node.operator) ? [] : undefined;
    case "BinaryExpression":
      if (node.operator === "+") return [node.left, node.right];
      return ARITHMETIC.has(node.operator) ? [] : undefined;
    case "AssignmentExpression":
      if (node.operator === "=") return [node.right];
      return ARITHMETIC.has(node.operator.slice(0, -1)) ? [] : [node.left, node.right];
    case "LogicalExpression":
      return [node.left, node.right];
    case "ConditionalExpression":
      return [node.consequent, node.alternate];
    case "SequenceExpression":
      return node.expressions.slice(-1);
    case "MemberExpression":
      return isSymbol(node.object) && typeof Object(Symbol)[keyOf(node) ?? ""] === "symbol"
        ? []
        : undefined;
    case "CallExpression":
      return isSymbol(node.callee) ? [] : undefined;
    default:
      return undefined;
  }
}

const isSymbol = (node: Node): boolean => node.name === "Symbol" && !variableOf(node);
