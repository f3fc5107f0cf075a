/**
 * Parameters that hold a guarded key.
 *
 *     function f({ [k]: v }, b = v) {}
 *     ->  function f(p0, p1 = void 0, ...{ [absent()]: step, [absent()]: step }) {}
 *
 * The steps become defaults in a rest parameter. So they still run at the call (a generator's body
 * does not), in the parameters' own scope, and `f.length` is the same.
 */
import type * as t from "@babel/types";
import type { Context } from "../context";
import {
  array,
  arrow,
  block,
  call,
  dot,
  identifier,
  number,
  objectPattern,
  property,
  voidZero,
  withDefault,
} from "../emit/nodes";
import { refusal } from "../source";
import { boundNames, isNamed } from "../syntax";
import { asDefault, needsSplit, split, type Step } from "./steps";

type Param = t.Function["params"][number];

const PROPERTY_DEFAULT =
  "a parameter property with a default cannot follow a pattern with a dynamic key.";
const ARGUMENTS_HIDDEN =
  'a rest parameter cannot follow both a parameter named "arguments" and a pattern with a dynamic key.';

/** Splits the parameters of `fn`, whose parts have all been rewritten. */
export function splitParams(cx: Context, fn: t.Function): void {
  const params: Param[] = fn.params;
  const first = params.findIndex((param) => needsSplit(cx, param));
  if (first < 0) return;
  const hasRest = params.at(-1)?.type === "RestElement";
  if (fn.type === "ArrowFunctionExpression" ? hasRest : "kind" in fn && fn.kind === "set") {
    return delegate(cx, fn);
  }
  if (hasRest && params.flatMap(boundNames).includes("arguments"))
    refuse(cx, params[params.length - 1], ARGUMENTS_HIDDEN);

  const steps: Step[] = [];
  const kept = params.slice(0, first);
  // TypeScript's `this` stands among the parameters, but is no argument.
  const offset = isNamed(params[0], "this") ? 1 : 0;
  const temps = cx.temps.collect(() => {
    for (const param of params.slice(first)) {
      if (param.type === "RestElement") {
        // [].slice.call(arguments, position)
        const slice = dot(dot(array([]), "slice"), "call");
        const rest = call(slice, [identifier("arguments"), number(kept.length - offset)]);
        steps.push(...split(cx, param.argument, rest));
      } else if (param.type === "TSParameterProperty") {
        // A parameter property must stay a parameter, so its default would run before the
        // pattern's steps.
        if (param.parameter.type === "AssignmentPattern") refuse(cx, param, PROPERTY_DEFAULT);
        kept.push(param);
      } else {
        const name = cx.temps.name("param", kept.length - offset);
        kept.push(placeholder(param, name));
        steps.push(...stepsOf(cx, param, identifier(name)));
      }
    }
  }, "p");
  const argument = objectPattern([
    ...temps.map((name) => property(cx.helpers.call("absent", []), identifier(name), true)),
    ...steps.map((step) => asDefault(cx, step)),
  ]);
  fn.params = [...kept, { type: "RestElement", argument }] as typeof fn.params;
}

/** A plain default goes through `{ 0: b = v } = [p]`, which names a function as `b = v` did. */
function stepsOf(cx: Context, param: Param, value: t.Expression): Step[] {
  if (param.type !== "AssignmentPattern" || needsSplit(cx, param)) return split(cx, param, value);
  return [{ target: objectPattern([property(number(0), param, false)]), value: array([value]) }];
}

/**
 * Moves the parameters into a function of their own. A setter can have no rest parameter, and an
 * arrow cannot rebuild its own from `arguments`.
 *
 *     (pattern, ...r) => body  ->  (p0, ...p1) => { return ((pattern, r) => body)(p0, p1); }
 */
export function delegate(cx: Context, fn: t.Function): void {
  // TypeScript's `this` stands among the parameters, but is no argument.
  const params = (fn.params as Param[]).filter((param) => !isNamed(param, "this"));
  const names = params.map((_, position) => cx.temps.name("argument", position));
  const outer = params.map((param, position) => placeholder(param, names[position]));
  const inner = arrow(
    fn,
    params.map((param) => (param.type === "RestElement" ? (param.argument as Param) : param)),
    fn.body,
  );
  inner.async = Boolean(fn.async);
  splitParams(cx, inner);
  const forward = call(inner, names.map(identifier));
  const body = block([{ type: "ReturnStatement", argument: forward }]);
  // A directive such as "worklet" is about the outer function.
  if (fn.body.type === "BlockStatement") body.directives = fn.body.directives.splice(0);
  Object.assign(fn, { params: outer, async: false, body, expression: false });
}

/** Takes the place of `param` in the list, with its type and decorators. */
function placeholder(param: Param, name: string): Param {
  const written = (param.type === "AssignmentPattern" ? param.left : param) as t.Identifier;
  const { typeAnnotation, optional, decorators } = written;
  Object.assign(written, { typeAnnotation: null, optional: null, decorators: null });
  if (param.type === "RestElement") return { ...param, argument: identifier(name), typeAnnotation };
  const plain = { ...identifier(name), typeAnnotation, optional, decorators };
  return param.type === "AssignmentPattern" ? withDefault(plain, voidZero()) : plain;
}

function refuse(cx: Context, param: Param, cause: string): never {
  throw refusal(cx, param, `${cause} Destructure in the function's body.`);
}
