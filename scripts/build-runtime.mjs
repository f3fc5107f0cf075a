// Turns packages/runtime into the forms that it ships in: the `ownkey/runtime` module, a script for the
// Node hook, and the syntax trees that the twins inline: helpers.json for Babel, and helpers.tsv for SWC.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import babel from "@babel/core";
import { transformSync } from "esbuild";
import ts from "typescript";
import { tokensOf } from "./build-runtime-tokens.mjs";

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
      else if (!["globalThis", "arguments"].includes(name) && !path.scope.getBinding(name)) {
        throw path.buildCodeFrameError(`A helper names the global ${name}.`);
      }
    },
  },
});

/**
 * The inline helpers of a script are globals, which it shares with scripts that other releases
 * compiled. Only exported helpers keep their meaning, so the others get a mark of this runtime.
 */
function inlineNamer(code, exported) {
  const bytes = createHash("sha256").update(code).digest().subarray(0, 3);
  const mark = String.fromCharCode(...bytes.map((byte) => 97 + (byte % 26)));
  return (name) => (exported.includes(name) ? name : `${mark}_${name}`);
}

/** Each top-level declaration by its inline name: what it needs, and its tree. */
function helperTable(code, inlineName) {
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
          .map(([other]) => inlineName(other));
        table[inlineName(name)] = { needs, tree: statement.node };
      }
      // A "$" marks the names that the twins give their prefix.
      for (const [name] of bindings) program.scope.rename(name, `$${inlineName(name)}`);
    },
  });
  return table;
}

/** The names that index.ts exports, by the comment that heads their group. */
function exportedNames() {
  const { body } = babel.parseSync(readFileSync(join(sources, "index.ts"), "utf8"), {
    ...babelOptions,
    parserOpts: { plugins: ["typescript"] },
  }).program;
  const groups = {};
  let names;
  for (const { leadingComments, exportKind, specifiers } of body) {
    const heading = /^ (\w+):/.exec(leadingComments?.at(-1).value)?.[1];
    if (heading) groups[heading] = names = [];
    if (exportKind === "value") names.push(...specifiers.map(({ exported }) => exported.name));
  }
  return groups;
}

/** The table's entries for `names` and all that they need. */
function entriesFor(names, table) {
  const needed = new Set(names);
  for (const name of needed) for (const need of table[name].needs) needed.add(need);
  return Object.entries(table).filter(([name]) => needed.has(name));
}

/** One line, with short local names. The helper keeps its own name, for stack traces. */
const shortened = (text) =>
  transformSync(text, { minifyIdentifiers: true, minifyWhitespace: true }).code.trimEnd();

function declarationsOf(names, code, table, print = (text) => text) {
  const texts = entriesFor(names, table).map(([, { tree }]) =>
    print(code.slice(tree.start, tree.end)).replace(/^var \w+ ?= ?/, "$&/* @__PURE__ */ "),
  );
  return `/* ownkey-file: off -- these are the guards */\n${texts.join("\n")}\n`;
}

const compile = () =>
  babel.transformSync(concatenate(), { ...babelOptions, plugins: [withoutGlobals] }).code;

function helpersJson(entries) {
  const onlySyntax = (key, value) => (NOT_SYNTAX.has(key) ? undefined : value);
  return JSON.stringify(Object.fromEntries(entries), onlySyntax);
}

/** A line of all the tokens, and then each helper with one character for each of its tokens. */
function helpersTsv(entries) {
  const trees = entries.map(([, { tree }]) => tokensOf(tree).map(String));
  const tokens = [...new Set(trees.flat())];
  const packed = (tree) => String.fromCodePoint(...tree.map((each) => 32 + tokens.indexOf(each)));
  const line = ([name, { needs }], index) => [name, needs.join(" "), packed(trees[index])];
  return [tokens, ...entries.map(line)].map((fields) => `${fields.join("\t")}\n`).join("");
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
  const code = compile();
  const groups = exportedNames();
  const { common, v1 } = groups;
  const guards = [...common, ...groups.guards];
  const current = [...guards, ...groups.current];
  const all = [...current, ...v1];
  const table = helperTable(code, inlineNamer(code, all));
  const asPart = (names) => `export { ${names.join(", ")} } from "./current.mjs";\n`;
  // Bundlers take these, and not every bundle is minified.
  const asModule = (names) =>
    `${declarationsOf(names, code, table, shortened)}export { ${names.join(", ")} };\n`;
  // For the Node hook. The prefix is GLOBAL_PREFIX of packages/common.
  const asGlobals = (names) =>
    `const { ${names.map((name) => `${name}: _ownkey0_${name}`).join(", ")} } = (function () {\n` +
    `"use strict";\n${declarationsOf(names, code, table)}return { ${names.join(", ")} };\n})();\n`;
  const assignments = all.map((name) => `exports.${name} = ${name};\n`).join("");
  const files = {
    "common.mjs": asPart(common),
    "guards.mjs": asPart(guards),
    "current.mjs": asModule(current),
    "parts.json": JSON.stringify({ common, guards }),
    "v1.mjs": asModule(v1),
    "index.mjs": 'export * from "./current.mjs";\nexport * from "./v1.mjs";\n',
    "index.js": `"use strict";\n${declarationsOf(all, code, table)}${assignments}`,
    "globals.js": asGlobals(current),
    "index.d.mts": 'export * from "./index.js";\n',
    "helpers.json": helpersJson(entriesFor(current, table)),
    "helpers.tsv": helpersTsv(entriesFor(current, table)),
  };
  mkdirSync(out, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(out, name), text);
  emitTypes();
}
