/**
 * Proves that a key can only be a number, a bigint or a symbol, which are never hidden.
 *
 *     for (var i = 0; i < n; i++) a[i + 1]
 *
 * A variable is safe if all it is ever given is safe, and it has been given something by the time
 * it is read: `undefined` makes a string key. Types, `.length` and calls such as `Math.floor`
 * prove nothing, since each can be a string at run time.
 */
import type * as t from "@babel/types";
import { propertyName, unwrap } from "../syntax";
import type { References } from "./references";
import type { Binding } from "./scopes";

const ARITHMETIC = new Set(["-", "*", "/", "%", "**", "|", "&", "^", "<<", ">>", ">>>"]);

// Only those that every engine with symbols has. A missing one could be planted.
const WELL_KNOWN_SYMBOLS = new Set([
  "hasInstance",
  "isConcatSpreadable",
  "iterator",
  "match",
  "replace",
  "search",
  "split",
  "toPrimitive",
  "toStringTag",
]);

export class Proofs {
  private readonly unsafe = new Set<Binding>();

  /** Starts from "all are safe", and withdraws that along the writes until nothing changes. */
  constructor(private readonly references: References) {
    const dependants = new Map<Binding, Binding[]>();
    for (const binding of references.written) {
      const premises = this.premises(binding.writes);
      if (!premises) this.unsafe.add(binding);
      for (const premise of premises ?? []) {
        const known = dependants.get(premise);
        if (known) known.push(binding);
        else dependants.set(premise, [binding]);
      }
    }
    // A Set's iterator also visits what is added meanwhile.
    for (const binding of this.unsafe) {
      for (const dependant of dependants.get(binding) ?? []) this.unsafe.add(dependant);
    }
  }

  isSafe(key: t.Node): boolean {
    return this.premises([key])?.every((binding) => !this.unsafe.has(binding)) ?? false;
  }

  /** The variables on whose safety that of `values` rests, or nothing if one is not safe. */
  private premises(values: readonly t.Node[]): Binding[] | undefined {
    const found: Binding[] = [];
    const pending = [...values];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const node = unwrap(next);
      if (node.type === "Identifier") {
        const { binding, intercepted, assigned } = this.references.of.get(node) ?? {};
        if (!binding || binding.opaque || binding.exposed || binding.scope.evals) return undefined;
        if (intercepted || !assigned || node.name === "arguments") return undefined;
        found.push(binding);
      } else {
        const operands = this.operands(node);
        if (!operands) return undefined;
        pending.push(...operands);
      }
    }
    return found;
  }

  /** What must be safe for `node` to be. Adding to a symbol throws, so one kind serves both. */
  private operands(node: t.Node): t.Node[] | undefined {
    switch (node.type) {
      case "NumericLiteral":
      case "BigIntLiteral":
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
        return WELL_KNOWN_SYMBOLS.has(propertyName(node) ?? "") && this.isSymbol(node.object)
          ? []
          : undefined;
      case "CallExpression":
        return this.isSymbol(node.callee) ? [] : undefined;
      default:
        return undefined;
    }
  }

  /** The global `Symbol`, in a file that cannot have replaced it. */
  private isSymbol(wrapped: t.Node): boolean {
    const { top, writtenGlobals } = this.references;
    return (
      this.references.isGlobal(wrapped, "Symbol") && !top.evals && !writtenGlobals.has("Symbol")
    );
  }
}
