/** The walk: sets up a file's context, and sends each node to its construct. */
import type { types as t } from "@babel/core";
import { isCertainlyModule, loaderOf } from "./analysis/modules";
import { Proofs } from "./analysis/proofs";
import { References } from "./analysis/references";
import type { Site } from "./analysis/sites";
import { Overrides } from "./comments";
import {
  rewriteArguments,
  rewriteField,
  rewriteFunction,
  rewriteVarBlock,
} from "./constructs/functions";
import { rewriteLabeled, rewriteLoop } from "./constructs/loops";
import { rewriteIn } from "./constructs/membership";
import {
  exportList,
  rewriteAssignment,
  rewriteCatch,
  rewriteDeclaration,
  rewriteExport,
} from "./constructs/patterns";
import { isGuardedRead, rewriteCallee, rewriteDeleted, rewriteRead } from "./constructs/reads";
import { rewriteUpdated } from "./constructs/writes";
import type { Context } from "./context";
import { addToBody } from "./emit/header";
import { Helpers } from "./emit/helpers";
import { declareTemps, Temps } from "./emit/temps";
import { freshPrefix, isGenerated, sourceTag } from "./names";
import type { Settings } from "./options";
import { hasUseStrict, mapChildren, type ChildKeys } from "./syntax";

export interface Input {
  ast: t.File;
  source: string;
  filename: string | undefined;
}

/** Where statements, class members and object properties stand: by parent, the keys. */
const HOLDERS: Partial<Record<t.Node["type"], readonly string[]>> = {
  Program: ["directives", "body"],
  BlockStatement: ["directives", "body"],
  SwitchCase: ["consequent"],
  IfStatement: ["consequent", "alternate"],
  ForStatement: ["body"],
  WhileStatement: ["body"],
  DoWhileStatement: ["body"],
  WithStatement: ["body"],
  ClassBody: ["body"],
  ObjectExpression: ["properties"],
};

/** Rewrites the tree in place, and says whether it changed. */
export function rewriteFile(
  input: Input,
  settings: Settings,
  keys: ChildKeys,
  onSite?: (site: Site) => void,
): boolean {
  const { ast, source, filename = "<input>" } = input;
  const { program } = ast;
  const isModule = isCertainlyModule(program, filename);
  const references = new References(program, isModule, keys);
  const prefix = freshPrefix(references.prefixes);
  const loader = settings.helpers === "import" ? loaderOf(isModule, filename, references) : "none";
  // Printing can move comments, and output must stay acceptable as input.
  const isOutput = references.prefixes.size > 0;
  const firstStatement = isOutput ? Infinity : (program.body[0]?.start ?? Infinity);
  const overrides = new Overrides(ast.comments ?? [], firstStatement, { filename, source });
  const { loops, lookups, order } = settings;

  const cx: Context = {
    filename,
    source,
    settings,
    keys,
    references,
    proofs: new Proofs(references),
    overrides,
    temps: new Temps(prefix, isModule ? "" : sourceTag(source)),
    onSite,
    patternSites: new Map(),
    movedExports: [],
    helpers: new Helpers(prefix, loader),
    policy: { loops, lookups, order, ...overrides.file },
    holder: program,
    strict: hasUseStrict(program),
    nesting: 0,
    changed: false,
    visit: (node) => rewriteNode(cx, node) as typeof node,
    under: (holder, walk) => under(cx, holder, walk),
  };
  rewriteChildren(cx, program);
  if (!isOutput) overrides.rejectUnclaimed();

  const { before, after } = cx.helpers.additions();
  addToBody(program, {
    before: [...before, ...declareTemps(cx.temps.names())],
    after: [...exportList(cx), ...after],
  });
  return cx.changed;
}

function rewriteNode(cx: Context, node: t.Node): t.Node {
  switch (node.type) {
    case "Identifier":
      return node;
    case "MemberExpression":
    case "OptionalMemberExpression":
      return rewriteRead(cx, node);
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
      node.callee = rewriteCallee(cx, node.callee);
      rewriteArguments(cx, node);
      return node;
    case "TaggedTemplateExpression":
      node.tag = rewriteCallee(cx, node.tag);
      rewriteChildren(cx, node.quasi);
      return node;
    case "Decorator":
      node.expression = rewriteCallee(cx, node.expression);
      return node;
    case "UnaryExpression":
      node.argument =
        node.operator === "delete" ? rewriteDeleted(cx, node.argument) : cx.visit(node.argument);
      return node;
    case "BinaryExpression":
      return node.operator === "in" ? rewriteIn(cx, node) : rewriteChildren(cx, node);
    case "ConditionalExpression":
      if (!isGuardedRead(node)) return rewriteChildren(cx, node);
      node.test = cx.visit(node.test);
      return node;
    case "AssignmentExpression":
      return rewriteAssignment(cx, node);
    case "UpdateExpression":
      node.argument = rewriteUpdated(cx, node.argument);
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
      return node.id && isGenerated(node.id) ? node : rewriteFunction(cx, node);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
    case "ObjectMethod":
    case "ClassMethod":
    case "ClassPrivateMethod":
      return rewriteFunction(cx, node);
    case "ClassDeclaration":
    case "ClassExpression":
      return rewriteClass(cx, node);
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
  const holders = HOLDERS[node.type];
  mapChildren(node, cx.keys, (child, key) =>
    holders?.includes(key)
      ? under(cx, child, () => rewriteNode(cx, child))
      : rewriteNode(cx, child),
  );
  return node;
}

function rewriteClass(cx: Context, node: t.Class): t.Node {
  const { strict } = cx;
  cx.strict = true;
  rewriteChildren(cx, node);
  cx.strict = strict;
  return node;
}

function under<Result>(cx: Context, holder: t.Node, walk: () => Result): Result {
  const { policy, holder: outer } = cx;
  const changes = holder.leadingComments ? cx.overrides.claim(holder) : undefined;
  if (changes) cx.policy = { ...policy, ...changes };
  cx.holder = holder;
  const result = walk();
  cx.policy = policy;
  cx.holder = outer;
  return result;
}
