/** What each parameter is given by the calls in its file. It is worked out only when it is asked for. */
import type * as t from "@babel/types";
import { calleeName, unwrap, type Call } from "../syntax";
import type { References } from "./references";
import type { Binding, Callable, Value } from "./scopes";
import { possibly, valueOf } from "./values";

export interface NotedCall {
  node: Call | t.NewExpression;
  /** What `this` stands for there. */
  instance: Binding | undefined;
}

/** Methods that give each element of a list to their callback. */
const ITERATORS = ["flatMap", "forEach", "map", "reduce"];

export class Inflows {
  private given: Map<Binding, [NotedCall, t.Node][]> | undefined;
  private readonly callees = new Map<Binding, Callable[]>();

  constructor(
    private readonly references: References,
    private readonly calls: readonly NotedCall[],
  ) {}

  of(binding: Binding): Value[] {
    // A parameter has no value that the walk knows.
    if (!binding.opaque) return [];
    this.given ??= this.followCalls();
    return this.given.get(binding)?.map(([call, node]) => this.valueIn(call, node)) ?? [];
  }

  private followCalls(): Map<Binding, [NotedCall, t.Node][]> {
    const given = new Map<Binding, [NotedCall, t.Node][]>();
    const give = (call: NotedCall, callee: t.Node, values: readonly t.Node[]): void => {
      for (const { inputs, params } of this.functionsOf(call, callee)) {
        for (let position = 0; position < values.length && inputs.length > 0; position++) {
          // The last parameter may be a rest.
          const index = Math.min(position, inputs.length - 1);
          if (index < position && params[index]) break;
          if (!given.has(inputs[index])) given.set(inputs[index], []);
          given.get(inputs[index])?.push([call, values[position]]);
        }
      }
    };
    for (const call of this.calls) {
      const callee = unwrap(call.node.callee);
      give(call, callee, call.node.arguments);
      if (callee.type === "MemberExpression" && ITERATORS.includes(calleeName(callee) ?? ""))
        give(call, call.node.arguments[0], [callee.object, callee.object]);
    }
    return given;
  }

  private functionsOf(call: NotedCall, callee: t.Node): Callable[] {
    const binding = this.references.of.get(callee)?.binding;
    const known = binding && this.callees.get(binding);
    if (known) return known;
    const found = possibly(this.valueIn(call, callee)).filter((each) => each.kind === "function");
    if (binding) this.callees.set(binding, found);
    return found;
  }

  private valueIn({ instance }: NotedCall, node: t.Node): Value {
    this.references.instance = instance;
    const value = valueOf(this.references, node);
    this.references.instance = undefined;
    return value;
  }
}
