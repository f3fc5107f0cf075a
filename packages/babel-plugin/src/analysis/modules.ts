/**
 * How a file can load `ownkey/runtime`. The host's "sourceType" is no evidence: CommonJS files and
 * scripts are routinely parsed as modules. Nor is `.MJS` or `.CJS`: Node knows them in lower case only.
 */
import type * as t from "@babel/types";
import type { Loader } from "../../../common/src";
import type { References } from "./references";

const MODULE_SYNTAX = new Set([
  "ImportDeclaration",
  "ExportAllDeclaration",
  "ExportDefaultDeclaration",
  "ExportNamedDeclaration",
]);

export function isCertainlyModule(program: t.Program, filename: string): boolean {
  return /\.m[jt]s$/.test(filename) || program.body.some(({ type }) => MODULE_SYNTAX.has(type));
}

/**
 * `scriptLoader` is how a bundler lets other files than ES modules load, if one has said. With a
 * `runtime` nobody has asked for imports, so a file that may run with no bundler gets none.
 */
export function loaderOf(
  isModule: boolean,
  filename: string,
  references: References,
  scriptLoader: Loader | undefined,
  runtime: string | undefined,
): Loader {
  if (scriptLoader === "global") return scriptLoader;
  if (isModule || references.hasImportMeta) return "import";
  if (!scriptLoader && runtime !== undefined && references.isUmd) return "inline";
  const usesCommonJs =
    /\.c[jt]s$/.test(filename) ||
    ["require", "module", "exports"].some((name) => references.globals.has(name));
  const loader = scriptLoader ?? (usesCommonJs ? "require" : "inline");
  return loader === "require" && references.top.bindings.has("require") ? "inline" : loader;
}
