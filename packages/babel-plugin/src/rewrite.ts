/** The walk: sets up a file's context, and sends each node to its construct. */
import type * as t from "@babel/types";
import {
  GLOBAL_PREFIX,
  type Loader,
  type Outcome,
  type Pin,
  type Settings,
} from "../../common/src";
import { isCertainlyModule, loaderOf } from "./analysis/modules";
import { Proofs } from "./analysis/proofs";
import { Roles } from "./analysis/roles";
import { Walk } from "./analysis/walk";
import { Overrides } from "./comments";
import { rewriteCall } from "./constructs/calls";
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
import { isV1Read, rewriteCallee, rewriteDeleted, rewriteRead } from "./constructs/reads";
import { rewriteTarget } from "./constructs/writes";
import type { AppliedComment, Context, Site } from "./context";
import { addToBody } from "./emit/header";
import { Helpers, type Additions } from "./emit/helpers";
import { identifier, statement, unary } from "./emit/nodes";
import { declareTemps, rewriteReordered } from "./emit/templates";
import { Temps } from "./emit/temps";
import { unmap } from "./emit/unmapped";
import { freshPrefix, isGenerated, sourceTag } from "./names";
import { hasDirective, mapChildren, type ChildKeys } from "./syntax";

export interface Input {
  ast: t.File;
  source: string;
  filename: string | undefined;
  keys: ChildKeys;
  /** How a file that is no ES module gets imported helpers. By default its text decides. */
  scriptLoader?: Loader;
  /** Gets every loop and dynamic lookup, guarded or not. */
  onSite?: (site: Site) => void;
  onComment?: (comment: AppliedComment) => void;
  /** Apply as comments would, though they are not in the text. */
  pins?: readonly Pin[];
}

/** What is left to do for a file that has changed, once other plugins have had their turn. */
export interface Rewritten {
  outcome: Outcome;
  /** Does nothing after the first call, or if the helpers are imported. */
  addInlineHelpers(program: t.Program): void;
  finish(): void;
}

/** Where statements, class members and object properties stand: by parent, the keys. */
const HOLDERS: Partial<Record<t.Node["type"], readonly string[]>> = {
  Program: ["directives", "body"],
  BlockStatement: ["directives", "body"],
  IfStatement: ["consequent", "alternate"],
  ForStatement: ["body"],
  WhileStatement: ["body"],
  DoWhileStatement: ["body"],
  WithStatement: ["body"],
  ClassBody: ["body"],
  ObjectExpression: ["properties"],
};

/** Rewrites the tree in place, and returns nothing if it stays as it is. */
export function rewriteFile(input: Input, settings: Settings): Rewritten | undefined {
  const { ast, source, filename = "<input>", keys, scriptLoader, onSite, onComment } = input;
  const { program } = ast;
  const isModule = isCertainlyModule(program, filename);
  const roles = new Roles(source, settings.senders);
  const references = new Walk(program, isModule, keys, roles.observe);
  roles.resolve();
  const prefix = freshPrefix(references.prefixes);
  const loader =
    settings.helpers === "import"
      ? loaderOf(isModule, filename, references, scriptLoader)
      : "inline";
  // In ownkey's own output the printer may have moved comments, so their places are not checked.
  const isOutput = references.prefixes.size > 0;
  // The positions of `sites` are those of the source, and the first run has followed them.
  if (isOutput && settings.sites.length > 0) return undefined;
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
    roles,
    overrides,
    temps: new Temps(prefix, isModule ? "" : sourceTag(source), references.hasAliasName),
    pins: new Map(input.pins?.map(({ start, settings: pinned }) => [start, pinned])),
    onSite,
    onComment,
    patternSites: new Map(),
    movedExports: [],
    guardedStyles: new Set(),
    added: [],
    isWorkletFile: hasDirective(program, "worklet"),
    atBuildTime: false,
    movesDefaults: false,
    isMemoised: false,
    inComponent: false,
    helpers: new Helpers(loader === "global" ? GLOBAL_PREFIX : prefix, loader),
    policy: { loops, lookups, order, ...overrides.file },
    holder: program,
    nesting: 0,
    suspensions: 0,
    guarded: [],
    visit: (node) => rewriteNode(cx, node) as typeof node,
    under: (holder, walk) => under(cx, holder, walk),
  };
  rewriteChildren(cx, program);
  if (!isOutput) overrides.rejectUnclaimed();

  return cx.guarded.length > 0 ? addToProgram(cx, program, loader) : undefined;
}

function addToProgram(cx: Context, program: t.Program, loader: Loader): Rewritten {
  const add = (body: t.Program, { before, after }: Additions): void => {
    addToBody(body, { before, after });
    cx.added.push(...before, ...after);
  };
  const helpers = cx.helpers.additions();
  let pending = loader === "inline";
  const temps = declareTemps(cx, cx.temps.names());
  const mentions = [...cx.guardedStyles]
    .sort()
    .map((name) => statement(unary("void", identifier(name))));
  add(program, {
    before: [...(pending ? [] : helpers.before), ...temps, ...cx.helpers.workletSource()],
    after: [...exportList(cx), ...mentions],
  });
  const sites = cx.guarded.map(({ line, column, construct }) => ({ line, column, construct }));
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
    case "Identifier":
      return node;
    case "MemberExpression":
    case "OptionalMemberExpression":
      return rewriteRead(cx, node);
    case "CallExpression":
    case "OptionalCallExpression":
      return rewriteCall(cx, node);
    case "NewExpression":
      node.callee = rewriteCallee(cx, node.callee, "at");
      node.arguments = node.arguments.map(cx.visit);
      return node;
    case "TaggedTemplateExpression":
      node.tag = rewriteCallee(cx, node.tag, "on");
      rewriteChildren(cx, node.quasi);
      return node;
    case "Decorator":
      node.expression = rewriteCallee(cx, node.expression, "on");
      return node;
    case "UnaryExpression":
      node.argument =
        node.operator === "delete" ? rewriteDeleted(cx, node.argument) : cx.visit(node.argument);
      return node;
    case "AwaitExpression":
    case "YieldExpression":
      cx.suspensions++;
      return rewriteChildren(cx, node);
    case "BinaryExpression":
      return node.operator === "in" ? rewriteIn(cx, node) : rewriteChildren(cx, node);
    case "ConditionalExpression":
      if (!isV1Read(node)) return rewriteChildren(cx, node);
      node.test = cx.visit(node.test);
      return node;
    case "AssignmentExpression":
      return rewriteAssignment(cx, node);
    case "UpdateExpression":
      node.argument = rewriteTarget(cx, node.argument, "update");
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
    case "SwitchCase":
      node.test &&= rewriteReordered(cx, node.test);
      node.consequent = node.consequent.map((each) => under(cx, each, () => cx.visit(each)));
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
  const holders = HOLDERS[node.type];
  mapChildren(node, cx.keys, (child, key) =>
    holders?.includes(key)
      ? under(cx, child, () => rewriteNode(cx, child))
      : rewriteNode(cx, child),
  );
  return node;
}

function under<Result>(cx: Context, holder: t.Node, walk: () => Result): Result {
  const { policy, holder: outer } = cx;
  const changes = holder.leadingComments ? cx.overrides.claim(holder) : undefined;
  const pinned = cx.pins.size > 0 ? cx.pins.get(holder.start) : undefined;
  if (changes || pinned) cx.policy = { ...policy, ...changes, ...pinned };
  if (changes) cx.onComment?.({ holder, outer: policy, inner: cx.policy });
  cx.holder = holder;
  const result = walk();
  cx.policy = policy;
  cx.holder = outer;
  return result;
}
