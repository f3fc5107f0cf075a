/**
 * How a file can load `ownkey/runtime`. The host's "sourceType" is no evidence: CommonJS files and
 * scripts are routinely parsed as modules. Nor is `.MJS` or `.CJS`: Node knows them in lower case only.
 */
import type { types as t } from "@babel/core";
import type { References } from "./references";

export type Loader = "import" | "require" | "none";

const MODULE_SYNTAX = new Set([
  "ImportDeclaration",
  "ExportAllDeclaration",
  "ExportDefaultDeclaration",
  "ExportNamedDeclaration",
]);

export function isCertainlyModule(program: t.Program, filename: string): boolean {
  return /\.m[jt]s$/.test(filename) || program.body.some(({ type }) => MODULE_SYNTAX.has(type));
}

export function loaderOf(isModule: boolean, filename: string, references: References): Loader {
  if (isModule || references.hasImportMeta) return "import";
  if (references.top.bindings.has("require")) return "none";
  const usesCommonJs = ["require", "module", "exports"].some((name) =>
    references.globals.has(name),
  );
  return usesCommonJs || /\.c[jt]s$/.test(filename) ? "require" : "none";
}
