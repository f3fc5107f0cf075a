/** Compiles one file into what the cache keeps of it. */
import { compileHostText, type CompileRequest } from "../../../../core/src";
import { packMaps } from "../maps";
import { isDeclaredModule } from "./guesses";
import type { Prepared } from "./task";

export function prepare(source: string, task: CompileRequest): Prepared {
  const sourceType = isDeclaredModule(task.filename) ? "module" : undefined;
  const { code, map, prefix, sites, refusal } = compileHostText(source, { ...task, sourceType });
  return {
    code: prefix ? code + reexportHints(source) : code,
    prefix,
    sites: sites.map(({ line, column }) => `${line}:${column}`).join(" "),
    refusal,
    maps: map && packMaps(map, source, task),
  };
}

const COPYING_LOOP = /\bObject\.keys\(([\w$]+)\)\.forEach\(\s*function\s*\(/g;
const REQUIRED =
  /\b(?:var|let|const) +([\w$]+) *= *(?:_interopRequireWildcard\()?(require\((["'])[^"'\\\n]+\3\))/g;

/**
 * Node finds the names that CommonJS exports by scanning its text. It knows the loop that Babel and
 * Rollup write for `export * from "./a"`, but not with guards in it. So this says the same in the
 * words of TypeScript, where it never runs: `0 && __exportStar(require("./a"));`
 */
function reexportHints(source: string): string {
  const copied = new Set(Array.from(source.matchAll(COPYING_LOOP), ([, name]) => name));
  return [...source.matchAll(REQUIRED)]
    .filter(([, name]) => copied.has(name))
    .map(([, , call]) => `\n0 && __exportStar(${call});`)
    .join("");
}
