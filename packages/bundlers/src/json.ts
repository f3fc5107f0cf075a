/** Parses JSON that people write, and finds the place of a mistake in it. */
import type { types as t } from "@babel/core";
import { errorAt, messageOf, type Position, positionAfter } from "./errors";
import { parse } from "./syntax";

/** The keys and indices that lead to a value. */
export type JsonPath = readonly (string | number)[];

export function parseJson(text: string, filename: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/(( in JSON)? at position|, (\.\.\.)?").*/s, "");
    const position = positionAfter(text.slice(0, validLength(text)));
    throw errorAt(filename, position, `not valid JSON: ${cause}.`);
  }
}

/** V8 leaves the position out of some messages, so bisect for the longest start that could go on. */
function validLength(text: string): number {
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (couldGoOn(text.slice(0, middle))) low = middle;
    else high = middle - 1;
  }
  return low;
}

function couldGoOn(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const message = messageOf(error);
    const position = /at position (\d+)/.exec(message)?.[1];
    return message.startsWith("Unexpected end") || Number(position) >= start.length;
  }
}

/** Where the key or element at `path` stands in valid JSON. */
export function locate(text: string, path: JsonPath): Position {
  const [statement] = parse(`(${text})`, "json.js").program.body;
  const wrapped = (statement as t.ExpressionStatement).expression as t.ParenthesizedExpression;
  let value: t.Node | null | undefined = wrapped.expression;
  let found: t.Node = value;
  for (const step of path) {
    const child: t.Node | null | undefined = childAt(value, step);
    found = child ?? found;
    value = child?.type === "ObjectProperty" ? child.value : child;
  }
  return positionAfter(text.slice(0, (found.start ?? 1) - "(".length));
}

function childAt(
  node: t.Node | null | undefined,
  step: string | number,
): t.Node | null | undefined {
  if (node?.type === "ArrayExpression") return node.elements[Number(step)];
  if (node?.type !== "ObjectExpression") return undefined;
  return node.properties.findLast(
    (property) => ((property as t.ObjectProperty).key as t.StringLiteral).value === step,
  );
}
