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
import { Inflows, type NotedCall } from "./inflows";
import type { References } from "./references";
import type { Binding, Callable, Table, Value } from "./scopes";
import { lists } from "./tools";
import { propertiesNamed, valueOf } from "./values";

/** How deep a search goes. */
const MAX_DEPTH = 100;
/** How many values it looks at in one file, before it gives up. */
const MAX_STEPS = 2_000_000;

export class Texts {
  /** What is joined with other text, as any value may be. */
  private joined: Value[] = [];
  /** That of each file so far, where several are walked as one: of those that ship code, and of others. */
  private readonly shipped: Value[][] = [];
  private readonly kept: Value[][] = [];
  /** What is asked for its text, or stands before `")("`. */
  private readonly printed: Value[] = [];
  private readonly calls: NotedCall[] = [];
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

  /** That one file starts a worker says nothing of what another joins. */
  endFile(): void {
    (this.shipsCode ? this.shipped : this.kept).push(this.joined);
    this.handlesCode ||= this.shipsCode;
    this.shipsCode = false;
    this.joined = [];
  }

  /** The functions that become text, once the whole file has been walked. */
  resolve(references: References): Callable[] {
    this.endFile();
    const search = new Search(this.handlesCode ? new Inflows(references, this.calls) : undefined);
    const found = [
      ...search.all(this.printed, 0),
      ...search.all(this.shipped.flat(), 0),
      ...new Search(undefined).all(this.kept.flat(), 0),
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
    const name = calleeName(callee);
    const first = node.arguments.at(0);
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
}

type Found = Table | Callable;

/** A list stands for its elements. Each variable and each lookup is followed once. */
class Search {
  private readonly known = new Map<Binding | Value, Found[]>();
  private steps = MAX_STEPS;

  constructor(private readonly inflows: Inflows | undefined) {}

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
    const given = this.inflows ? [...binding.sources, ...this.inflows.of(binding)] : [];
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
