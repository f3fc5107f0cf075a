/**
 * What an expression is known to hold, as far as this file shows.
 *
 * The walk sums up each value that a variable is given. Once it has seen the whole file, `certainly`
 * and `possibly` follow those summaries from one variable to the next.
 */
import type * as t from "@babel/types";
import { isGenerated } from "../names";
import { keyName, propertyName, unwrap } from "../syntax";
import type { References } from "./references";
import type { Callable, Scope, Table, Value } from "./scopes";

export const UNKNOWN: Value = { kind: "unknown" };

/** How deep a summary goes. */
const MAX_DEPTH = 12;
/** How many values a search looks at before it gives up. This also ends cycles. */
const MAX_STEPS = 200;
/** How many alternatives a value may have. */
const MAX_CHOICES = 16;

export const text = (value: string): Value => ({ kind: "text", text: value });

export function table(properties: Table["properties"], bases: Value[] = []): Table {
  return { kind: "table", properties, bases, isExact: false };
}

/** Some element or property of `whole`. */
export const partOf = (whole: Value): Value => ({ kind: "member", object: whole, key: UNKNOWN });

/** Sums up an expression that has been walked. */
export function valueOf(references: References, wrapped: t.Node, depth = 0): Value {
  const node = unwrap(wrapped);
  if (depth > MAX_DEPTH) return UNKNOWN;
  if (node.type === "Identifier") {
    const reference = references.of.get(node);
    return reference?.binding ? { kind: "variable", reference } : UNKNOWN;
  }
  return node.type === "StringLiteral" ? text(node.value) : compoundValue(references, node, depth);
}

function compoundValue(references: References, node: t.Node, depth: number): Value {
  const inner = (part: t.Node): Value => valueOf(references, part, depth + 1);
  switch (node.type) {
    case "TemplateLiteral":
      return {
        kind: "joined",
        parts: node.quasis.flatMap(({ value }, index) => [
          text(value.cooked ?? ""),
          ...node.expressions.slice(index, index + 1).map(inner),
        ]),
      };
    case "BinaryExpression":
      // A string on one side rules out a sum of numbers.
      return node.operator === "+" &&
        [node.left, node.right].some((side) => unwrap(side).type === "StringLiteral")
        ? { kind: "joined", parts: [inner(node.left), inner(node.right)] }
        : UNKNOWN;
    case "ConditionalExpression":
      return { kind: "either", parts: [inner(node.consequent), inner(node.alternate)] };
    case "LogicalExpression":
      return { kind: "either", parts: [inner(node.left), inner(node.right)] };
    case "ThisExpression":
      return {
        kind: "variable",
        reference: { binding: references.instance, intercepted: true, assigned: false },
      };
    case "MemberExpression": {
      if (node.property.type === "PrivateName") return UNKNOWN;
      const name = propertyName(node);
      const key = name === undefined ? inner(node.property) : text(name);
      return { kind: "member", object: inner(node.object), key };
    }
    case "CallExpression":
    case "NewExpression": {
      const method = references.globalMethod(node.callee, "Object");
      if (method === "freeze" && node.arguments[0]) return inner(node.arguments[0]);
      if ((method === "values" || method === "entries") && node.arguments[0])
        return partOf(inner(node.arguments[0]));
      // An earlier run has made `Object.assign` into a helper's call.
      if (method === "assign" || method === "create" || isGenerated(node.callee))
        return table([], node.arguments.map(inner));
      return { kind: "result", callee: inner(node.callee) };
    }
    case "ArrayExpression":
      return list(node.elements, inner);
    case "ObjectExpression":
      return objectValue(node, inner);
    default:
      return references.definitions.get(node) ?? UNKNOWN;
  }
}

function list(elements: readonly (t.Node | null)[], inner: (part: t.Node) => Value): Value {
  const parts: Value[] = [];
  for (const each of elements) {
    const value = each ? inner(each.type === "SpreadElement" ? each.argument : each) : UNKNOWN;
    if (value.kind !== "unknown" && value.kind !== "text") parts.push(value);
  }
  return parts.length > 0 ? { kind: "list", parts } : UNKNOWN;
}

/** Notes what each variable of `target` gets from `value`. */
export function takeFrom(scope: Scope, target: t.Node | null, value: Value): void {
  switch (target?.type) {
    case "Identifier":
      return void scope.lookUp(target.name)?.sources.push(value);
    case "VariableDeclaration":
      return takeFrom(scope, target.declarations[0].id, value);
    case "AssignmentPattern":
      return takeFrom(scope, target.left, value);
    case "RestElement":
      return takeFrom(scope, target.argument, value);
    case "ArrayPattern":
      return target.elements.forEach((each) => takeFrom(scope, each, partOf(value)));
    case "ObjectPattern":
      for (const each of target.properties) {
        const name = keyName(each);
        if (each.type === "ObjectProperty" && name !== undefined)
          takeFrom(scope, each.value, { kind: "member", object: value, key: text(name) });
      }
  }
}

/** `additions` are the properties that its methods give to `this`. */
export function classValue(references: References, node: t.Class, additions: Value[]): Table {
  const parent = node.superClass ? [valueOf(references, node.superClass)] : [];
  const built = { ...table([], [...parent, ...additions]), isClass: true };
  for (const member of node.body.body) {
    const name = keyName(member);
    const value = member.type === "ClassProperty" ? member.value : member;
    if (name === undefined || !value) continue;
    // Reading an accessor does not give its function.
    const isAccessor = member.type === "ClassMethod" && /^[gs]et$/.test(member.kind);
    built.properties.push([isAccessor ? `${name} accessor` : name, valueOf(references, value)]);
  }
  return built;
}

function objectValue(node: t.ObjectExpression, inner: (part: t.Node) => Value): Table {
  const built = { ...table([]), isExact: true };
  for (const each of node.properties) {
    const name = keyName(each);
    if (each.type === "SpreadElement") built.bases.push(inner(each.argument));
    if (each.type === "SpreadElement" || name === undefined || name === "__proto__") {
      built.isExact = false;
    } else if (each.type === "ObjectProperty") {
      built.properties.push([name, inner(each.value)]);
    } else {
      built.properties.push([name, each.kind === "method" ? inner(each) : UNKNOWN]);
    }
  }
  return built;
}

/** All that `value` can be, each a text, a table or a function. Nothing if it can be anything else. */
export function certainly(
  references: References,
  value: Value,
  budget = { steps: MAX_STEPS },
): Value[] | undefined {
  const inner = (part: Value): Value[] | undefined => certainly(references, part, budget);
  if (budget.steps-- <= 0) return undefined;
  switch (value.kind) {
    case "unknown":
    case "result":
    case "list":
      return undefined;
    case "variable": {
      const { binding, intercepted, assigned } = value.reference;
      if (!binding || intercepted || binding.opaque || binding.exposed || binding.scope.evals) {
        return undefined;
      }
      return assigned || binding.kind === "const" ? flatAll(binding.values, inner) : undefined;
    }
    case "either":
      return flatAll(value.parts, inner);
    case "joined": {
      const parts = value.parts.map((part) => textsOf(inner(part)));
      return parts.every((part) => part?.length === 1) ? [text(parts.join(""))] : undefined;
    }
    case "member": {
      const names = textsOf(inner(value.key));
      if (!names || names.some((name) => references.mayReplace(name))) return undefined;
      const found = flatAll(inner(value.object), (object) =>
        flatAll(names, (name) => inner(ownValue(object, name) ?? UNKNOWN)),
      );
      // Never a key: other files may change `state.tab`, and nothing would check its new value.
      return found?.every(({ kind }) => kind === "table") ? found : undefined;
    }
    default:
      return [value];
  }
}

/** What an exact table holds under `name`. */
export function ownValue(value: Value, name: string): Value | undefined {
  return value.kind === "table" && value.isExact
    ? value.properties.findLast(([each]) => each === name)?.[1]
    : undefined;
}

export function textsOf(values: Value[] | undefined): string[] | undefined {
  return flatAll(values, (value) => (value.kind === "text" ? [value.text] : undefined));
}

/** Like `flatMap`, but gives nothing if any item does, or if there are none or too many. */
function flatAll<Item, Result>(
  items: readonly Item[] | undefined,
  map: (item: Item) => Result[] | undefined,
): Result[] | undefined {
  const all: Result[] = [];
  for (const item of items ?? []) {
    const results = map(item);
    if (!results || all.push(...results) > MAX_CHOICES) return undefined;
  }
  return all.length > 0 ? all : undefined;
}

/** The tables and functions that `value` may be, and those that it may take properties from. */
export function possibly(value: Value, budget = { steps: MAX_STEPS }): (Table | Callable)[] {
  const inner = (part: Value): (Table | Callable)[] => possibly(part, budget);
  if (budget.steps-- <= 0) return [];
  switch (value.kind) {
    case "variable": {
      const { values = [], additions = [] } = value.reference.binding ?? {};
      // Each takes a step, so those past the budget would give nothing.
      return [...values.slice(0, MAX_STEPS), ...additions.slice(0, MAX_STEPS)].flatMap(inner);
    }
    case "either":
      return value.parts.flatMap(inner);
    case "member":
      return value.key.kind === "text"
        ? propertiesNamed(inner(value.object), [value.key.text]).flatMap(inner)
        : [];
    case "result":
      return inner(value.callee).flatMap((callee) =>
        callee.kind === "function" ? callee.returns.flatMap(inner) : callee,
      );
    case "table":
      return [value, ...value.bases.flatMap(inner)];
    case "function":
      return [value];
    default:
      return [];
  }
}

export function propertiesNamed(values: (Table | Callable)[], names?: readonly string[]): Value[] {
  const found: Value[] = [];
  for (const each of values) {
    for (const property of each.kind === "table" ? each.properties : []) {
      if (!names || names.includes(property[0])) found.push(property[1]);
    }
  }
  return found;
}
