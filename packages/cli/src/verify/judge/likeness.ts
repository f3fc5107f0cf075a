/**
 * Knows ownkey's helpers by what they are. A minifier renames them, inlines them and drops their
 * unused branches, but keeps their words: strings and the names of properties. So a function is
 * like the helper with which it, and all that it calls, shares the most words. The
 * words come from the runtime as it was built.
 */
import { readFileSync } from "node:fs";
import { distFile } from "../../../../core/src";
import { type Node, readTree, unwrap, type Variable, variableOf, walk, wordOf } from "./tree";

/** A set of the runtime's words, with one bit for each. */
type Words = bigint;

/** A function or the value of a variable, without what it calls. */
interface Part {
  words: Words;
  uses: Node[];
}

/** Those that a helper may name, once a compiler has lowered it. */
const GLOBALS = ["globalThis", "arguments", "undefined", "Object", "Symbol"];
/** Lowering adds a few words to a helper, such as "symbol" for `typeof`. */
const MOST_OTHER_WORDS = 3;
/** Of the words that either has, a function shares more than this with its helper. */
const LEAST_SHARE = 0.6;
/** With fewer words than this, a function must have just those of a helper. Each guard has more. */
const FEWEST_WORDS = 12;
/** The runtime has fewer functions than this. */
const MOST_PARTS = 200;

const bits = new Map<string, Words>();
const parts = new WeakMap<Node, Part | undefined>();
const nearestTo = new Map<Words, string | undefined>();
let ofRuntime: [name: string, words: Words][] | undefined;
let exported: Map<string, Node> | undefined;

/** The functions of `ownkey/runtime`, by name. */
export function runtimeHelpers(): Map<string, Node> {
  if (exported) return exported;
  const file = distFile("runtime/current.mjs");
  const specifiers: Node[] = [];
  readTree(readFileSync(file, "utf8"), file, (node) => {
    const word = wordOf(node);
    if (word !== undefined && !bits.has(word)) bits.set(word, 1n << BigInt(bits.size));
    if (node.type === "ExportSpecifier") specifiers.push(node);
  });
  const functionOf = ({ local }: Node): Node => (variableOf(local) as Variable).values[0];
  return (exported = new Map(specifiers.map((each) => [each.exported.name, functionOf(each)])));
}

export class Likeness {
  /** The function, and the functions and values that it reaches. */
  readonly parts: Set<Node>;
  readonly words: Words = 0n;

  constructor(fn: Node) {
    runtimeHelpers();
    this.parts = new Set(partOf(fn) ? [fn] : []);
    for (const each of this.parts) {
      const { words, uses } = partOf(each) as Part;
      this.words |= words;
      for (const used of uses)
        if (this.parts.size < MOST_PARTS && partOf(used)) this.parts.add(used);
    }
  }

  /** The name of the helper whose words are most like these, unless none is close. */
  get nearest(): string | undefined {
    if (!nearestTo.has(this.words)) nearestTo.set(this.words, findNearest(this.words));
    return nearestTo.get(this.words);
  }
}

function findNearest(given: Words): string | undefined {
  if (given === 0n) return undefined;
  ofRuntime ??= [...runtimeHelpers()].map(([name, fn]) => [name, new Likeness(fn).words]);
  if (sizeOf(given) < FEWEST_WORDS) return ofRuntime.find(([, words]) => words === given)?.[0];
  let best: { name?: string; share: number } = { share: LEAST_SHARE };
  for (const [name, words] of ofRuntime) {
    const share = sizeOf(words & given) / sizeOf(words | given);
    if (share > best.share) best = { name, share };
  }
  return best.name;
}

const sizeOf = (words: Words): number => words.toString(2).replaceAll("0", "").length;

function partOf(root: Node): Part | undefined {
  if (!parts.has(root)) parts.set(root, readPart(root));
  return parts.get(root);
}

/** Nothing for code that is no helper's: they name no global, and declare no function inside. */
function readPart(root: Node): Part | undefined {
  const others = new Set<string | Node>();
  const uses = new Set<Variable>();
  let words = 0n;
  let isForeign = false;
  walk(root, (node) => {
    if (isForeign || mayBeGuard(node)) return false;
    const word = wordOf(node);
    if (word !== undefined && !bits.has(word)) others.add(word);
    else if (word !== undefined) words |= bits.get(word) as Words;
    if (node.type === "FunctionDeclaration" && node !== root) others.add(node);
    const variable = isReference(node) ? (variableOf(node) ?? node.name) : undefined;
    if (typeof variable === "object" && !isWithin(variable.scope, root)) uses.add(variable);
    const isGlobal = typeof variable === "string" && !GLOBALS.includes(variable);
    isForeign = isGlobal || others.size > MOST_OTHER_WORDS;
    return true;
  });
  return isForeign
    ? undefined
    : { words, uses: [...uses].flatMap(({ values }) => values.slice(0, 2)) };
}

/** A function that only has a guard is not one, so what stands in a guard's place does not count. */
function mayBeGuard(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === "ForInStatement") return parent.right === node;
  const isLookedIn = parent?.type === "MemberExpression" && parent.object === node;
  return isLookedIn && parent.computed && unwrap(parent.property).type !== "Literal";
}

function isReference(node: Node): boolean {
  const { type, parent } = node;
  if (type !== "Identifier" || !parent || parent.label === node) return false;
  const isName = (parent.property === node || parent.key === node) && !parent.computed;
  return !isName || parent.value === node;
}

const isWithin = (inner: Node, outer: Node): boolean =>
  inner.start >= outer.start && inner.end <= outer.end && inner.type !== "Program";
