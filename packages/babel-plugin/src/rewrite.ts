/** The walk: sets up a file's context, and sends each node to its construct. */
import type * as t from "@babel/types";
import { GLOBAL_PREFIX, type Loader, type Outcome, type Settings } from "../../common/src";
import { inspect, type InspectInput } from "./analysis/inspect";
import { loaderOf } from "./analysis/modules";
import type { Path } from "./analysis/places";
import type { Site } from "./analysis/sites";
import { holdsStyles } from "./analysis/tools";
import { rewriteCall, rewriteNew } from "./constructs/calls";
import { rewriteField, rewriteFunction, rewriteVarBlock } from "./constructs/functions";
import { rewriteLabeled, rewriteLoop } from "./constructs/loops";
import { rewriteIn } from "./constructs/membership";
import {
  exportList,
  rewriteAssignment,
  rewriteCatch,
  rewriteDeclaration,
  rewriteExport,
} from "./constructs/patterns";
import { rewriteCallee, rewriteRead } from "./constructs/reads";
import { rewriteTarget } from "./constructs/writes";
import type { Context } from "./context";
import { addToBody } from "./emit/header";
import { Helpers, type Additions } from "./emit/helpers";
import { identifier, statement, unary } from "./emit/nodes";
import { declareTemps, rewriteReordered } from "./emit/templates";
import { Temps } from "./emit/temps";
import { unmap } from "./emit/unmapped";
import { freshPrefix, sourceTag } from "./names";
import { mapChildren } from "./syntax";

export interface Input extends InspectInput {
  /** How a file that is no ES module gets imported helpers. By default its text decides. */
  scriptLoader?: Loader;
}

/** What is left to do for a file that has changed, once other plugins have had their turn. */
export interface Rewritten {
  outcome: Outcome;
  /** Does nothing after the first call, or if the helpers are imported. */
  addInlineHelpers(program: t.Program): void;
  finish(): void;
}

/** Rewrites the tree in place, and returns nothing if it stays as it is. */
export function rewriteFile(input: Input, settings: Settings): Rewritten | undefined {
  const inspection = inspect(input, settings);
  const { filename, source, references, roles, isModule, sites } = inspection;
  const loader =
    settings.helpers === "import"
      ? loaderOf(isModule, filename, references, input.scriptLoader, settings.runtime)
      : "inline";
  const guarded = sites.filter(({ status }) => status === "guarded");
  // A trap can hand its key to another file only where the two share their helpers.
  const sharesGuards = loader !== "inline" && inspection.filePolicy.lookups !== "off";
  const proxies = guarded.length > 0 || sharesGuards ? inspection.proxies : [];
  if (guarded.length + proxies.length === 0) return undefined;

  const prefix = freshPrefix(references.prefixes);
  const cx: Context = {
    filename,
    source,
    settings,
    keys: input.keys,
    references,
    roles,
    temps: new Temps(prefix, isModule ? "" : sourceTag(source), references.hasAliasName),
    sites: new Map(guarded.map((site) => [site.node, site])),
    relayed: new Set(proxies.map(({ node }) => node)),
    affected: nodesOn([...guarded.map(({ path }) => path), ...proxies]),
    movedExports: [],
    added: [],
    isDetached: false,
    inComponent: false,
    turns: [],
    helpers: new Helpers(loader === "global" ? GLOBAL_PREFIX : prefix, loader, settings.runtime),
    nesting: 0,
    visit: (node) => (cx.affected.has(node) ? (rewriteNode(cx, node) as typeof node) : node),
  };
  cx.visit(input.ast.program);
  return addToProgram(cx, input.ast.program, loader, guarded);
}

function nodesOn(paths: readonly Path[]): Set<t.Node> {
  const nodes = new Set<t.Node>();
  for (let path of paths as (Path | undefined)[]) {
    for (; path && !nodes.has(path.node); path = path.parent) nodes.add(path.node);
  }
  return nodes;
}

/** `void styles;` for each variable with StyleX styles that a guard is given. StyleX would drop it as unused. */
function styleMentions({ references }: Context, guarded: readonly Site[]): t.Statement[] {
  const names = guarded.flatMap(({ key, object, isBuiltinCall }) =>
    key && !isBuiltinCall && object?.type === "Identifier" && holdsStyles(references, object)
      ? object.name
      : [],
  );
  return [...new Set(names)].sort().map((name) => statement(unary("void", identifier(name))));
}

function addToProgram(
  cx: Context,
  program: t.Program,
  loader: Loader,
  guarded: readonly Site[],
): Rewritten {
  const add = (body: t.Program, { before, after }: Additions): void => {
    addToBody(body, { before, after });
    cx.added.push(...before, ...after);
  };
  const helpers = cx.helpers.additions();
  let pending = loader === "inline";
  const temps = declareTemps(cx, cx.temps.names());
  add(program, {
    before: [...(pending ? [] : helpers.before), ...temps, ...cx.helpers.workletSource()],
    after: [...exportList(cx), ...styleMentions(cx, guarded)],
  });
  const sites = guarded.map(({ line, column, construct }) => ({ line, column, construct }));
  return {
    outcome: { sites, helpers: cx.helpers.names, loader, prefix: cx.helpers.prefix },
    addInlineHelpers(body: t.Program): void {
      if (pending) add(body, helpers);
      pending = false;
    },
    finish: () => unmap(cx.added),
  };
}

function rewriteNode(cx: Context, node: t.Node): t.Node {
  switch (node.type) {
    case "MemberExpression":
    case "OptionalMemberExpression":
      return rewriteRead(cx, node);
    case "CallExpression":
    case "OptionalCallExpression":
      return rewriteCall(cx, node);
    case "NewExpression":
      return rewriteNew(cx, node);
    case "TaggedTemplateExpression":
      node.tag = rewriteCallee(cx, node.tag, "on");
      cx.visit(node.quasi);
      return node;
    case "Decorator":
      node.expression = rewriteCallee(cx, node.expression, "on");
      return node;
    case "BinaryExpression":
      return node.operator === "in" ? rewriteIn(cx, node) : rewriteChildren(cx, node);
    case "AssignmentExpression":
      return rewriteAssignment(cx, node);
    case "UpdateExpression":
      node.argument = rewriteTarget(cx, node.argument);
      return node;
    case "VariableDeclaration":
      rewriteDeclaration(cx, node);
      return node;
    case "ExportNamedDeclaration":
      return rewriteExport(cx, node);
    case "CatchClause":
      return rewriteCatch(cx, node);
    case "ForInStatement":
    case "ForOfStatement":
      return rewriteLoop(cx, node);
    case "LabeledStatement":
      return rewriteLabeled(cx, node);
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
    case "ObjectMethod":
    case "ClassMethod":
    case "ClassPrivateMethod":
      return rewriteFunction(cx, node);
    case "SwitchCase":
      node.test &&= rewriteReordered(cx, node.test);
      node.consequent = node.consequent.map(cx.visit);
      return node;
    case "ClassProperty":
    case "ClassPrivateProperty":
    case "ClassAccessorProperty":
      return rewriteField(cx, node);
    case "StaticBlock":
    case "TSModuleBlock":
      return rewriteVarBlock(cx, node);
    default:
      return rewriteChildren(cx, node);
  }
}

function rewriteChildren(cx: Context, node: t.Node): t.Node {
  mapChildren(node, cx.keys, cx.visit);
  return node;
}
