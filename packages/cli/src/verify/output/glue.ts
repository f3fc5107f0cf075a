/** Knows the chunks that hold only a bundler's own helpers. Rolldown and Vite give those no map. */
import { readTree, wordOf } from "../judge/tree";

const LARGEST = 20_000;

/** All that Rolldown's runtime speaks of: objects as such, and the interface of a module. */
const VOCABULARY = new Set([
  ...[
    Object,
    Object.prototype,
    Function.prototype,
    Array.prototype,
    Promise,
    Promise.prototype,
    Symbol,
  ].flatMap((each) => Object.getOwnPropertyNames(each)),
  ..."get set value enumerable configurable writable default exports Module url".split(" "),
  ..."undefined object function string".split(" "),
]);

export function isGlueChunk(code: string, file: string): boolean {
  if (code.length > LARGEST) return false;
  const words = new Set<string>();
  let loadsCode = false;
  readTree(code, file, (node) => {
    loadsCode ||= node.type === "ImportExpression";
    words.add(wordOf(node) ?? "");
  });
  // Where Vite's helper is used, an `import()` stands beside it.
  if (words.has("vite:preloadError")) return !loadsCode;
  const isNeutral = (word: string): boolean => VOCABULARY.has(word) || /^(.?$|__)|\s/s.test(word);
  return (words.has("getOwnPropertyNames") || words.has("Module")) && [...words].every(isNeutral);
}
