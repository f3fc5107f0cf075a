/**
 * Finds the sites of code that a minifier has inlined, and mapped to the place of its use.
 *
 *     function get(o, k) { return o[k]; }
 *     get(a, b);                           ->  a[b]
 *
 * Terser's map leads from the key to `b`, and webpack's own minifier's from all of it to `get`.
 * So this follows an argument on to the key of a site, or a name back to its declaration.
 */
import type * as t from "@babel/types";
import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import {
  folderOfPackage,
  type InspectedSite,
  type Inspection,
  loadBabelTwin,
  loadTypes,
  manifestOf,
  realPathOf,
  SOURCE_EXTENSIONS,
} from "../../../../core/src";
import type { Source } from "./sources";

export interface Reached {
  source: Source;
  site: InspectedSite;
}

export interface Search {
  /** The nearest first. */
  reached: Reached[];
  /** On the way was a function that may be selected, and was not found. */
  isLost: boolean;
}

const MOST_STEPS = 100;

/** The sites whose key may be the expression at `offset`. */
export function sitesWithKeyFrom(source: Source, offset: number): Search {
  const search: Search = { reached: [], isLost: false };
  const pending: [Source, number][] = [[source, offset]];
  for (let step = 0; step < pending.length && step < MOST_STEPS; step++) {
    const [here, at] = pending[step];
    search.reached.push(...sitesBetween(here, at, at + 1));
    for (const [node, parent] of nodesAt(here.inspect(), at)) {
      const receivers = receiversOf(here, node, parent);
      if (receivers === "lost") search.isLost = true;
      else for (const [home, name] of receivers) pending.push(...usesOf(home, name));
    }
  }
  return search;
}

/** The sites in the value of the name at `offset`, and in the values of the names in that. */
export function sitesBehindName(source: Source, offset: number): Search {
  const [name, parent] = nodesAt(source.inspect(), offset).at(-1) ?? [];
  if (name?.type !== "Identifier" || !parent) return { reached: [], isLost: false };
  const isNamespace = bindingOf(source, name)?.kind === "namespace";
  const first = valuesOf(source, isNamespace ? parent : name);
  const values = new Map(first === "lost" ? [] : first.map(([home, value]) => [value, home]));
  const reached: Reached[] = [];
  for (const [value, home] of values) {
    reached.push(...sitesBetween(home, value.start ?? 0, value.end ?? 0));
    loadTypes().traverseFast(value, (node) => {
      const inner =
        node.type === "Identifier" && values.size < MOST_STEPS ? valuesOf(home, node) : [];
      for (const [file, each] of inner === "lost" ? [] : inner) values.set(each, file);
    });
  }
  return { reached, isLost: first === "lost" };
}

function sitesBetween(source: Source, start: number, end: number): Reached[] {
  return source.sitesBetween(start, end).map((site) => ({ source, site }));
}

/** The nodes that start at `offset`, each with its parent. */
function nodesAt({ scripts }: Inspection, offset: number): [t.Node, t.Node][] {
  const holds = (node: t.Node | null): boolean =>
    !!node && (node.start ?? 0) <= offset && offset < (node.end ?? 0);
  const found: [t.Node, t.Node][] = [];
  for (const { ast } of scripts) {
    for (let parent: t.Node | undefined = ast.program; parent;) {
      const fields = parent as unknown as Record<string, t.Node | t.Node[]>;
      const keys: string[] = loadTypes().VISITOR_KEYS[parent.type];
      const child: t.Node | undefined = keys.flatMap((key) => fields[key]).findLast(holds);
      if (child?.start === offset) found.push([child, parent]);
      parent = child;
    }
  }
  return found;
}

/** The variables and parameters that get the value of `node`. */
function receiversOf(source: Source, node: t.Node, parent: t.Node): [Source, t.Node][] | "lost" {
  if (parent.type === "VariableDeclarator" && parent.init === node) return [[source, parent.id]];
  if (parent.type === "AssignmentExpression" && parent.right === node)
    return [[source, parent.left]];
  const index = parent.type === "CallExpression" ? parent.arguments.indexOf(node as never) : -1;
  if (index < 0) return [];
  const { callee } = parent as t.CallExpression;
  const values = valuesOf(source, callee);
  if (values === "lost") return values;
  return values.flatMap(([home, value]): [Source, t.Node][] => {
    const param = loadTypes().isFunction(value) ? value.params[index] : undefined;
    return param ? [[home, param.type === "AssignmentPattern" ? param.left : param]] : [];
  });
}

function usesOf(source: Source, name: t.Node): [Source, number][] {
  const uses = bindingOf(source, name)?.uses.filter(({ isWrite }) => !isWrite) ?? [];
  return uses.map(({ node }) => [source, node.start ?? 0]);
}

function bindingOf(source: Source, name: t.Node): Binding | undefined {
  const { scripts } = source.inspect();
  return scripts.map(({ references }) => references.of.get(name)?.binding).find(Boolean);
}

type Binding = ReturnType<Inspection["scripts"][0]["references"]["top"]["declare"]>;
type Values = [Source, t.Node][] | "lost";

/** What a name, or a member of an imported namespace, is declared as. */
function valuesOf(source: Source, wrapped: t.Node): Values {
  const node = loadBabelTwin().unwrap(wrapped);
  if (node.type === "Identifier") return valuesIn(source, node.name, bindingOf(source, node));
  if (node.type !== "MemberExpression") return [[source, node]];
  const { kind, source: from } = bindingOf(source, node.object) ?? {};
  if (kind === "namespace" && from) return exportedBy(source, from, nameOf(node.property));
  // A method of an object that is written out.
  const objects = valuesOf(source, node.object);
  if (objects === "lost" || node.computed) return objects;
  return objects.flatMap(([home, object]) =>
    (object.type === "ObjectExpression" ? object.properties : []).flatMap((each) => {
      if (!("key" in each) || nameOf(each.key) !== nameOf(node.property)) return [];
      const values = valuesOf(home, "value" in each ? each.value : each);
      return values === "lost" ? [] : values;
    }),
  );
}

function valuesIn(source: Source, name: string, binding: Binding | undefined, depth = 0): Values {
  if (binding?.source !== undefined) {
    return exportedBy(source, binding.source, importedAs(source, name), depth);
  }
  const functions = binding?.values.flatMap((each) =>
    each.kind === "function" ? [each.node] : [],
  );
  const nodes = new Set<t.Node>([...(functions ?? []), ...(binding?.writes ?? [])]);
  return [...nodes].map((node) => [source, node]);
}

const statementsOf = (source: Source): t.Statement[] =>
  source.inspect().scripts.flatMap(({ ast }) => ast.program.body);

const nameOf = (node: t.Node): string =>
  node.type === "Identifier" ? node.name : (node as t.StringLiteral).value;

function importedAs(source: Source, local: string | undefined): string {
  const specifier = statementsOf(source)
    .flatMap((each) => (each.type === "ImportDeclaration" ? each.specifiers : []))
    .find((each) => each.local.name === local);
  return specifier?.type === "ImportSpecifier" ? nameOf(specifier.imported) : "default";
}

/** What the module `specifier` exports as `name`. Nothing if it is not selected. */
function exportedBy(importer: Source, specifier: string, name: string, depth = 0): Values {
  const file = fileOf(specifier, importer);
  if (file === undefined || depth > 8) return "lost";
  const source = importer.sibling(file);
  if (!source.request) return [];
  if (!source.text) return "lost";
  const from = ({ value }: t.StringLiteral, as: string): Values =>
    exportedBy(source, value, as, depth + 1);
  const declared = (local: string): Values => {
    const binding = source.inspect().scripts[0]?.references.top.lookUp(local);
    return valuesIn(source, local, binding, depth + 1);
  };
  const others: t.StringLiteral[] = [];
  for (const each of statementsOf(source)) {
    if (each.type === "ExportAllDeclaration") others.push(each.source);
    if (each.type === "ExportDefaultDeclaration" && name === "default") {
      const { declaration } = each;
      return declaration.type === "Identifier"
        ? declared(declaration.name)
        : [[source, declaration]];
    }
    if (each.type !== "ExportNamedDeclaration") continue;
    const found = each.specifiers.find(({ exported }) => nameOf(exported) === name);
    if (found?.type !== "ExportSpecifier") continue;
    return each.source ? from(each.source, found.local.name) : declared(found.local.name);
  }
  const results = [declared(name), ...others.map((each) => from(each, name))];
  return (
    results.find((each) => each !== "lost" && each.length > 0) ??
    (results.includes("lost") ? "lost" : [])
  );
}

/** A guess at what a bundler resolves. Any file of a package says whether that is selected. */
function fileOf(specifier: string, importer: Source): string | undefined {
  const [folder, root] = [dirname(importer.name), importer.request?.root ?? ""];
  const alias = /^[@~#]\/(.*)/.exec(specifier)?.[1];
  if (alias) return fileAt(resolve(root, "src", alias)) ?? fileAt(resolve(root, alias));
  const [, name, rest] = /^((?:@[^/]+\/)?[^./][^/]*)\/?(.*)/.exec(specifier) ?? [];
  if (!name) return fileAt(resolve(folder, specifier));
  const home = folderOfPackage(name, folder);
  if (home === undefined) return undefined;
  const { module, main = "" } = manifestOf(home);
  return fileAt(resolve(home, rest || `${module ?? main}`)) ?? resolve(home, "index.js");
}

function fileAt(path: string): string | undefined {
  const stems = [path, path.replace(/\.[cm]?jsx?$/, ""), resolve(path, "index")];
  const files = stems.flatMap((stem) => SOURCE_EXTENSIONS.map((each) => `${stem}.${each}`));
  const file = [path, ...files].find((each) => statSync(each, { throwIfNoEntry: false })?.isFile());
  return file && realPathOf(file);
}
