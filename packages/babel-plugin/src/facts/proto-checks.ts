/** Recognises code that already keeps the key `__proto__` from a write. */
import type * as t from "@babel/types";
import type { Binding } from "../analysis/scopes";
import { isCall, unwrap } from "../syntax";
import { operandsOf, returnedBy } from "./expressions";
import { memoized } from "./memo";
import { endOf, startOf } from "./tree";
import type { Variables } from "./variables";

const LEAVES = /^(Break|Continue|Return|Throw)Statement$/;

export class ProtoChecks {
  constructor(private readonly variables: Variables) {}

  /** Whether an earlier statement leaves for that key, as `if (key === "__proto__") return` does. */
  refusesProto(key: t.Node): boolean {
    const binding = this.variables.privateBindingOf(key);
    const checked = binding && this.checkedFrom(binding);
    return [...this.variables.tree.upFrom(key)].some(
      (each) => (checked?.get(each) ?? Infinity) <= startOf(key),
    );
  }

  /** By block, the offset from which the variable has been checked and is not assigned again. */
  private readonly checkedFrom = memoized((binding: Binding): Map<t.Node, number> => {
    const { variables } = this;
    const { tree } = variables;
    const offsets = new Map<t.Node, number>();
    const writes = variables.writesOf(binding).map(({ node }) => node);
    if (writes.some((node) => tree.functionOf(node) !== variables.ownerOf(binding))) return offsets;
    const lastWrite = new Map<t.Node, number>();
    for (const node of writes)
      for (const each of tree.upFrom(node))
        lastWrite.set(each, Math.max(lastWrite.get(each) ?? 0, startOf(node)));

    for (const { node } of variables.readsOf(binding)) {
      const check = [...tree.upFrom(node)].find(({ type }) => type.endsWith("Statement"));
      if (check?.type !== "IfStatement" || !leaves(check.consequent)) continue;
      const block = tree.parentOf(check) ?? tree.program;
      if (offsets.has(block) || (lastWrite.get(block) ?? 0) > startOf(check)) continue;
      const isKey = (each: t.Node): boolean => variables.bindingOf(each) === binding;
      if (block.type === "BlockStatement" && this.holdsForProto(check.test, isKey, true))
        offsets.set(block, endOf(check));
    }
    return offsets;
  });

  /** Whether the test is true whenever the key is `"__proto__"`. It follows one call in the file. */
  private holdsForProto(test: t.Node, isKey: (node: t.Node) => boolean, follows: boolean): boolean {
    const { variables } = this;
    return operandsOf(test, "||").some((node) => {
      if (node.type === "BinaryExpression" && /^===?$/.test(node.operator)) {
        const sides = [unwrap(node.left), unwrap(node.right)];
        return (
          sides.some(isKey) &&
          sides.some((each) => each.type === "StringLiteral" && each.value === "__proto__")
        );
      }
      if (!follows || !isCall(node)) return false;
      const [called, position] = [
        variables.onlyValueOf(node.callee),
        node.arguments.findIndex(isKey),
      ];
      const result = called && position >= 0 && returnedBy(called);
      if (!result) return false;
      const isParam = (each: t.Node): boolean =>
        variables.positionAmongParams(called, each) === position;
      return this.holdsForProto(result, isParam, false);
    });
  }
}

function leaves(statement: t.Statement): boolean {
  const last = statement.type === "BlockStatement" ? statement.body.at(-1) : statement;
  return LEAVES.test(last?.type ?? "");
}
