// Turns packages/runtime into the two forms that it ships in: the `ownkey/runtime` module, and
// helpers.json, the syntax trees that both twins inline.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import babel from "@babel/core";
import ts from "typescript";

const root = join(import.meta.dirname, "..");
const sources = join(root, "packages/runtime/src");
const babelOptions = { configFile: false, babelrc: false };
const NOT_SYNTAX = new Set([
  "start",
  "end",
  "loc",
  "extra",
  "leadingComments",
  "trailingComments",
  "innerComments",
]);

/** The runtime's files as one script. They share one namespace, so imports just fall away. */
function concatenate() {
  const compilerOptions = { target: "es2022", module: "esnext", removeComments: true };
  return readdirSync(sources)
    .filter((file) => file !== "index.ts")
    .sort()
    .map((file) => ts.transpile(readFileSync(join(sources, file), "utf8"), compilerOptions))
    .join("")
    .replace(/^import .*\n|^export /gm, "");
}

/** Users can shadow any global, so a helper may name only `globalThis`, as a last resort. */
const withoutGlobals = ({ types: t }) => ({
  visitor: {
    ReferencedIdentifier(path) {
      const { name } = path.node;
      if (name === "undefined") path.replaceWith(t.unaryExpression("void", t.numericLiteral(0)));
      else if (name !== "globalThis" && !path.scope.getBinding(name)) {
        throw path.buildCodeFrameError(`A helper names the global ${name}.`);
      }
    },
  },
});

/** Each top-level declaration by name: what it needs, and its tree. */
function helperTable(code) {
  const table = {};
  const file = babel.parseSync(code, babelOptions);
  babel.traverse(file, {
    Program(program) {
      const bindings = Object.entries(program.scope.bindings);
      for (const [name, { path }] of bindings) {
        if (/\d/.test(name)) throw new Error(`The helper ${name} has a digit, as temporaries do.`);
        const statement = path.getStatementParent();
        const needs = bindings
          .filter(
            ([other, { referencePaths, constantViolations }]) =>
              other !== name &&
              [...referencePaths, ...constantViolations].some((use) => use.isDescendant(statement)),
          )
          .map(([other]) => other);
        table[name] = { needs, tree: statement.node };
      }
      // A "$" marks the names that the twins give their prefix.
      for (const [name] of bindings) program.scope.rename(name, `$${name}`);
    },
  });
  return table;
}

function exportedNames() {
  const { body } = babel.parseSync(readFileSync(join(sources, "index.ts"), "utf8"), {
    ...babelOptions,
    parserOpts: { plugins: ["typescript"] },
  }).program;
  return body
    .filter(({ exportKind }) => exportKind === "value")
    .flatMap(({ specifiers }) => specifiers.map(({ exported }) => exported.name));
}

const compile = () =>
  babel.transformSync(concatenate(), { ...babelOptions, plugins: [withoutGlobals] }).code;

/** One helper to a line, which lets the SWC twin parse only those that it needs. */
function helpersJson() {
  const onlySyntax = (key, value) => (NOT_SYNTAX.has(key) ? undefined : value);
  const lines = Object.entries(helperTable(compile())).map(
    ([name, entry]) => `"${name}":${JSON.stringify(entry, onlySyntax)}`,
  );
  return `{\n${lines.join(",\n")}\n}\n`;
}

function emitTypes() {
  const project = join(root, "packages/runtime/tsconfig.json");
  const config = ts.getParsedCommandLineOfConfigFile(
    project,
    { emitDeclarationOnly: true },
    ts.sys,
  );
  ts.createProgram(config.fileNames, config.options).emit();
}

export function buildRuntime() {
  const out = join(root, "dist/runtime");
  const names = exportedNames();
  const body = `/* ownkey-file: off -- these are the guards */\n${compile()}\n`.replace(
    "captured = builtins()",
    "captured = /* @__PURE__ */ builtins()",
  );
  mkdirSync(out, { recursive: true });
  writeFileSync(join(out, "index.mjs"), `${body}export { ${names.join(", ")} };\n`);
  const assignments = names.map((name) => `exports.${name} = ${name};\n`).join("");
  writeFileSync(join(out, "index.js"), `"use strict";\n${body}${assignments}`);
  writeFileSync(join(out, "helpers.json"), helpersJson());
  emitTypes();
  writeFileSync(join(out, "index.d.mts"), 'export * from "./index.js";\n');
}
