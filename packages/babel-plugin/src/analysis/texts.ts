/**
 * Finds the functions that a file turns into text, as for a worker or another realm.
 *
 *     new Worker(`(${work})()`, { eval: true })
 *
 * It searches backwards from each value that becomes text. Where that text is likely to be code, it
 * follows the value through parameters, loops and lists too. A function that it finds in error only
 * carries helpers that it did not need.
 */
import type * as t from "@babel/types";
import { calleeName, isCall, isMember, propertyName, unwrap, type Call } from "../syntax";
import type { References } from "./references";
import type { Binding, Callable, Table, Value } from "./scopes";
import { lists } from "./tools";
import { possibly, propertiesNamed, valueOf } from "./values";

/** How deep a search goes. */
const MAX_DEPTH = 100;
/** How many values it looks at in one file, before it gives up. */
const MAX_STEPS = 2_000_000;

/** Methods that give each element of a list to their callback. */
const ITERATORS = ["flatMap", "forEach", "map", "reduce"];

export class Texts {
  /** What is joined with other text, as any value may be. */
  private readonly joined: Value[] = [];
  /** What is asked for its text, or stands before `")("`. */
  private readonly printed: Value[] = [];
  private readonly calls: { node: Call | t.NewExpression; instance: Binding | undefined }[] = [];
  /** The file runs text as code, or has text such as `")("`. */
  private handlesCode = false;
  /** It starts a worker, or runs text in another realm. */
  private shipsCode = false;

  observe(references: References, node: t.Node): void {
    if (node.type === "TemplateLiteral") {
      for (const [index, each] of node.expressions.entries())
        this.note(references, each, node.quasis[index + 1].value.raw);
    } else if (node.type === "AssignmentExpression") {
      // The walk only shows those with `+=`, and of binary expressions only sums.
      this.note(references, node.right, "");
    } else if (node.type === "BinaryExpression") {
      const [left, right] = [unwrap(node.left), unwrap(node.right)];
      const last = left.type === "BinaryExpression" && left.operator === "+" ? left.right : left;
      if (right.type === "StringLiteral") this.note(references, last, right.value);
      else if (unwrap(last).type === "StringLiteral") this.note(references, right, "");
    } else if (isCall(node) || node.type === "NewExpression") {
      this.observeCall(references, node);
    }
  }

  /** The functions that become text, once the whole file has been walked. */
  resolve(references: References): Callable[] {
    const inflows = this.handlesCode || this.shipsCode ? this.inflows(references) : undefined;
    const search = new Search(inflows);
    const found = [
      ...search.all(this.printed, 0),
      ...(this.shipsCode ? search : new Search(undefined)).all(this.joined, 0),
    ];
    // The text of a class has its methods in it. Those of a constructor function are sent beside it.
    const methods = propertiesNamed(found.filter((each) => each.kind === "table" && each.isClass));
    return [...found, ...search.all(methods, 0)].filter((each) => each.kind === "function");
  }

  /** Without `textAfter`, the value is asked for its text. */
  private note(references: References, node: t.Node, textAfter?: string): void {
    const value = valueOf(references, node);
    if (value.kind === "unknown" || value.kind === "text" || value.kind === "joined") return;
    const isCalled = /^\)[(.]/.test(textAfter ?? "");
    (isCalled || textAfter === undefined ? this.printed : this.joined).push(value);
    this.handlesCode ||= isCalled;
  }

  private observeCall(references: References, node: Call | t.NewExpression): void {
    const callee = unwrap(node.callee);
    const [name, [first]] = [calleeName(callee), node.arguments];
    if (first) {
      this.handlesCode ||= lists("evaluators", name);
      this.shipsCode ||= lists("realms", name);
      this.calls.push({ node, instance: references.instance });
    }
    if (!isMember(callee)) {
      if (first && (name === "String" || name === "Blob")) this.note(references, first, "");
    } else if (name === "join" || (name === "toString" && !first)) {
      this.note(references, callee.object, name === "join" ? "" : undefined);
    } else if (first && name === "call" && propertyName(unwrap(callee.object)) === "toString") {
      // Not `Object.prototype.toString.call(x)`, which only asks what `x` is.
      const owner = unwrap((unwrap(callee.object) as t.MemberExpression).object);
      if (isMember(owner) && references.isGlobal(owner.object, "Function"))
        this.note(references, first);
    } else if (first && name === "map" && references.isGlobal(first, "String")) {
      this.note(references, callee.object);
    }
  }

  /** What each parameter is given by the calls in this file. */
  private inflows(references: References): Map<Binding, Value[]> {
    const inflows = new Map<Binding, Value[]>();
    const give = (callee: Value, values: Value[]): void => {
      for (const each of possibly(callee)) {
        if (each.kind !== "function") continue;
        for (const [position, value] of values.entries()) {
          // The last parameter may be a rest.
          const index = Math.min(position, each.inputs.length - 1);
          if (index === position || (index >= 0 && !each.params[index]))
            listIn(inflows, each.inputs[index]).push(value);
        }
      }
    };
    for (const { node, instance } of this.calls) {
      references.instance = instance;
      const callee = valueOf(references, node.callee);
      const values = node.arguments.map((each) => valueOf(references, each));
      give(callee, values);
      const isIterator =
        callee.kind === "member" && ITERATORS.includes(calleeName(node.callee) ?? "");
      if (isIterator) give(values[0], [callee.object, callee.object]);
    }
    references.instance = undefined;
    return inflows;
  }
}

function listIn<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key) as Item[];
}

type Found = Table | Callable;

/** A list stands for its elements. Each variable and each lookup is followed once. */
class Search {
  private readonly known = new Map<Binding | Value, Found[]>();
  private steps = MAX_STEPS;

  constructor(private readonly inflows: Map<Binding, Value[]> | undefined) {}

  all(values: readonly Value[], depth: number): Found[] {
    const found = new Set<Found>();
    for (const value of values) {
      if (depth >= MAX_DEPTH || this.steps <= 0) break;
      const results = this.one(value, depth + 1);
      this.steps -= 1 + results.length;
      for (const each of results) found.add(each);
    }
    return [...found];
  }

  private one(value: Value, depth: number): Found[] {
    switch (value.kind) {
      case "variable": {
        // `this` is an instance, whose text has none of its class.
        const { binding, intercepted } = value.reference;
        return binding && !intercepted
          ? this.once(binding, () => this.variable(binding, depth))
          : [];
      }
      case "either":
      case "list":
        return this.all(value.parts, depth);
      case "member":
        return this.once(value, () => this.member(value.object, value.key, depth));
      case "result":
        return this.all([value.callee], depth).flatMap((callee) =>
          callee.kind === "function"
            ? this.once(callee, () => this.all(callee.returns, depth))
            : [],
        );
      case "table":
        return [value, ...this.all(value.bases, depth)];
      case "function":
        return [value];
      default:
        return [];
    }
  }

  private variable(binding: Binding, depth: number): Found[] {
    const given = this.inflows ? [...binding.sources, ...(this.inflows.get(binding) ?? [])] : [];
    return this.all([...binding.values, ...binding.additions, ...given], depth);
  }

  private member(object: Value, key: Value, depth: number): Found[] {
    if (key.kind !== "text" && !this.inflows) return [];
    const instance =
      object.kind === "variable" && object.reference.intercepted && object.reference.binding;
    const owners = this.all(instance && key.kind === "text" ? instance.values : [object], depth);
    if (key.kind === "text") {
      return key.text === "prototype"
        ? owners
        : this.all(propertiesNamed(owners, [key.text]), depth);
    }
    const elements = owners.filter(({ kind }) => kind === "function");
    return [...elements, ...this.all(propertiesNamed(owners), depth)];
  }

  private once(key: Binding | Value, follow: () => Found[]): Found[] {
    if (!this.known.has(key)) {
      // This also ends cycles.
      this.known.set(key, []);
      this.known.set(key, follow());
    }
    return this.known.get(key) as Found[];
  }
}
