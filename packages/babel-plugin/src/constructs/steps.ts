/**
 * Splits a pattern into steps, so that each guarded key is read from `at(source, key)`.
 * The steps evaluate keys, getters, defaults and iterators in the order that the pattern did.
 */
import type * as t from "@babel/types";
import type { Context } from "../context";
import {
  array,
  at,
  conditional,
  dot,
  equals,
  identifier,
  index,
  number,
  objectPattern,
  property,
  replacing,
  sequence,
  store,
  string,
  voidZero,
  withDefault,
} from "../emit/nodes";
import { guardCall } from "../emit/templates";
import { isMember, unwrap } from "../syntax";

/** `target = value`, as a declarator, an assignment or a default. */
export interface Step {
  target: t.Node;
  value: t.Expression;
}

export function needsSplit(cx: Context, node: t.Node | null): boolean {
  switch (node?.type) {
    case "ObjectPattern":
      return node.properties.some((each) => needsSplit(cx, each));
    case "ObjectProperty":
      return cx.sites.has(node) || needsSplit(cx, node.value);
    case "ArrayPattern":
      return node.elements.some((each) => needsSplit(cx, each));
    case "AssignmentPattern":
      return needsSplit(cx, node.left);
    case "RestElement":
      return needsSplit(cx, node.argument);
    default:
      return false;
  }
}

/** The steps that give `value` to `target`. A default is allowed only around a split pattern. */
export function split(cx: Context, target: t.Node, value: t.Expression): Step[] {
  if (!needsSplit(cx, target)) return [{ target, value }];
  if (target.type === "ObjectPattern") return splitObject(cx, target, value);
  if (target.type === "ArrayPattern") return [splitArray(cx, target, value)];
  // (t = value) === void 0 ? fallback : t
  const { left, right } = target as t.AssignmentPattern;
  const given = cx.temps.unique("given");
  return split(
    cx,
    left,
    conditional(equals(store(given, value), voidZero()), right, identifier(given)),
  );
}

/** `[absent()]: target = value`: a step inside a pattern that is matched against an array. */
export function asDefault(cx: Context, { target, value }: Step): t.ObjectProperty {
  return property(cx.helpers.call("absent", []), withDefault(target, value), true);
}

function isMemberTarget(node: t.Node): boolean {
  if (node.type === "ObjectProperty") return isMemberTarget(node.value);
  return node.type === "AssignmentPattern" ? isMemberTarget(node.left) : isMember(unwrap(node));
}

function splitObject(cx: Context, pattern: t.ObjectPattern, value: t.Expression): Step[] {
  const source = cx.temps.unique("source");
  const hasRest = pattern.properties.at(-1)?.type === "RestElement";
  const taken: t.Expression[] = [];
  // The first step, even with no properties, throws for `null` before any key is evaluated.
  let run: t.ObjectPattern | undefined = { ...pattern, properties: [], decorators: null };
  const steps: Step[] = [{ target: run, value: store(source, value) }];
  // Lowered by TypeScript, `{ a: t().b } = value` would call `t` first.
  if (isMemberTarget(pattern.properties[0])) run = undefined;

  for (const each of pattern.properties) {
    if (each.type === "RestElement") {
      const rest = cx.helpers.call("rest", [identifier(source), array(taken)]);
      steps.push({ target: each.argument, value: replacing(each, rest) });
      continue;
    }
    const site = cx.sites.get(each);
    const isNested = needsSplit(cx, each.value);
    let key = each.key as t.Expression;
    let guarded: t.Expression = identifier(source);
    if (each.computed && (site || isNested || hasRest)) {
      // Coerced once, here: the step and the rest both need the result.
      const name = cx.temps.unique("name");
      const coerce = store(name, at(key, cx.helpers.call("toKey", [key])));
      if (site)
        guarded = sequence([coerce, guardCall(cx, site, "at", [guarded, identifier(name)])]);
      key = site ? at(key, identifier(name)) : coerce;
      taken.push(identifier(name));
    } else if (hasRest) {
      taken.push(
        key.type === "Identifier"
          ? string(key.name)
          : { ...key, leadingComments: null, trailingComments: null },
      );
    }

    if (isNested) {
      const read =
        !each.computed && key.type === "Identifier" ? dot(guarded, key.name) : index(guarded, key);
      steps.push(...split(cx, each.value, replacing(each, at(each, read))));
      run = undefined;
      continue;
    }
    each.key = key;
    if (site || !run) {
      run = at(each, objectPattern([]));
      steps.push({ target: run, value: guarded });
    }
    run.properties.push(each);
    if (site) run = undefined;
  }
  return steps;
}

/**
 * `[a, { [absent()]: step } = []] = items(value, held = ["pass", "hold"])`
 *
 * The steps stay inside the array pattern, so its iterator is advanced and closed as before.
 */
function splitArray(cx: Context, pattern: t.ArrayPattern, value: t.Expression): Step {
  const held = cx.temps.unique("held");
  const plan: t.Expression[] = [];
  pattern.elements = pattern.elements.map((element, position) => {
    // In `[...a.b]`, `a` is evaluated before the rest is collected, so the engine must do this
    // step.
    const isRest = element?.type === "RestElement" && !isMember(unwrap(element.argument));
    const isHeld = isRest || needsSplit(cx, element);
    plan.push(string(isRest ? "rest" : isHeld ? "hold" : "pass"));
    if (!element || !isHeld) return element;
    const target = element.type === "RestElement" ? element.argument : element;
    const steps = split(cx, target, index(identifier(held), number(position)));
    return withDefault(objectPattern(steps.map((step) => asDefault(cx, step))), array([]));
  });
  const items = cx.helpers.call("items", [value, store(held, array(plan))]);
  return { target: pattern, value: items };
}
