/**
 * webpack's own minifier moves an exported constant into its module's list of exports, where it has
 * no mapping. The module may then be missing from the map altogether.
 *
 *     export const get = (o, k) => o[k];  ->  define(exports, ["Xy", 0, (o, k) => o[k]]);
 *
 * Such a value is found again among the project's exports, by its outline.
 */
import type * as t from "@babel/types";
import { loadTypes } from "../../../../core/src";
import type { Reached } from "./inlining";
import type { Source } from "./sources";
import { isFunction, keyOf, type Node, textOf, walk } from "./tree";

export interface Outline {
  /** The name of the export, which webpack may have shortened. */
  name: string;
  /** How many parameters it has, or -1 if it is no function. */
  arity: number;
  /** The names of the properties that it uses. */
  words: Set<string>;
}

interface Export extends Outline {
  reached: Reached[];
}

const outlines = new WeakMap<Node, Outline>();
const exportsOf = new WeakMap<Source, Export[]>();

/** The outline of the value in a list of exports that `node` lies in. */
export function outlineAround(node: Node): Outline | undefined {
  for (let value = node; value.parent; value = value.parent) {
    const { elements, parent } = value.parent;
    const isList = parent?.type === "CallExpression" && parent.arguments[1] === value.parent;
    const index = isList && elements ? elements.indexOf(value) : -1;
    const name = index >= 2 && elements[index - 1]?.value === 0 && textOf(elements[index - 2]);
    if (!name) continue;
    const outline = outlines.get(value) ?? outlineOf(name, value);
    outlines.set(value, outline);
    return outline;
  }
  return undefined;
}

function outlineOf(name: string, value: Node): Outline {
  const words = new Set<string>();
  walk(value, (node) => {
    if (node.type === "MemberExpression" && !node.computed) words.add(keyOf(node) ?? "");
    return true;
  });
  return { name, arity: isFunction(value) ? value.params.length : -1, words };
}

/** The sites of the exports that fit, the best first. Imports and helpers add words, so more are allowed. */
export function sitesOfExports({ name, arity, words }: Outline, sources: Source[]): Reached[] {
  const fitting = sources
    .flatMap(exportsIn)
    .filter((each) => each.arity === arity && [...each.words].every((word) => words.has(word)));
  const named = fitting.filter((each) => each.name === name);
  // A long word that the source lacks is no import that webpack has shortened.
  const isClose = (each: Export): boolean =>
    [...words].every(
      (word) => word.length <= 2 || word === "hasOwnProperty" || each.words.has(word),
    );
  return (named.length > 0 ? named : fitting.filter(isClose))
    .sort((a, b) => b.words.size - a.words.size)
    .flatMap(({ reached }) => reached);
}

function exportsIn(source: Source): Export[] {
  const known = exportsOf.get(source) ?? readExports(source);
  exportsOf.set(source, known);
  return known;
}

function readExports(source: Source): Export[] {
  if (!source.request || !/\bexport\b/.test(source.text?.text ?? "")) return [];
  const statements = source.inspectIfValid()?.scripts.flatMap(({ ast }) => ast.program.body) ?? [];
  return statements.flatMap(constantsIn).flatMap(([name, value]) => {
    const sites = source.sitesBetween(value.start ?? 0, value.end ?? 0);
    if (sites.length === 0) return [];
    const words = new Set<string>();
    loadTypes().traverseFast(value, (node) => {
      const isNamed = "property" in node && "computed" in node && !node.computed;
      if (isNamed && node.property.type === "Identifier") words.add(node.property.name);
    });
    // The guard of `o.hasOwnProperty(k)` has that name as a string.
    words.delete("hasOwnProperty");
    const arity = loadTypes().isFunction(value) ? value.params.length : -1;
    return { name, arity, words, reached: sites.map((site) => ({ source, site })) };
  });
}

function constantsIn(statement: t.Statement): [name: string, value: t.Node][] {
  if (statement.type === "ExportDefaultDeclaration") return [["default", statement.declaration]];
  const inner = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  const declarators = inner?.type === "VariableDeclaration" ? inner.declarations : [];
  return declarators.flatMap(({ id, init }) =>
    id.type === "Identifier" && init ? [[id.name, init] as [string, t.Node]] : [],
  );
}
