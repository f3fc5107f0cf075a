/** Runs the Babel twin between Babel's parser and its printer. No Babel config is read. */
import type * as t from "@babel/types";
import { messageOf, type Pin, withDefaults } from "../../../common/src";
import { lazy } from "../lazy";
import { commentFor } from "../report/trial";
import type { Job, Output } from "./job";
import { babelFailure, loadTypes, parse } from "./syntax";

export const loadBabelTwin =
  lazy<typeof import("../../../babel-plugin/src")>("../../babel-plugin/src");
const loadPrinter = lazy<typeof import("@babel/generator")>("@babel/generator");

/** Changes the tree before the twin sees it, and returns a function that undoes the change. */
export type Disguise = (ast: t.File) => () => void;

export function driveBabel(job: Job, disguise?: Disguise): Output | undefined {
  const { source, filename, scriptLoader } = job;
  const ast = parse(source, job);
  try {
    const undo = disguise?.(ast);
    addAsComments(ast, job.pins);
    const input = { ast, source, filename, scriptLoader, keys: loadTypes().VISITOR_KEYS };
    const rewritten = loadBabelTwin().rewriteFile(input, withDefaults(job.options, job.sites));
    if (!rewritten) return undefined;
    rewritten.addInlineHelpers(ast.program);
    rewritten.finish();
    undo?.();
    const { code, map } = loadPrinter().default(ast, printerOptions(job), source);
    return { code, map: map ?? undefined, outcome: rewritten.outcome };
  } catch (error) {
    throw messageOf(error).startsWith("ownkey: ") ? error : babelFailure(filename, error);
  }
}

/** In the tree and not in the text, so no position moves. They are printed, for any later ownkey plugin. */
function addAsComments(ast: t.File, pins: readonly Pin[]): void {
  const left = new Map(pins.map((pin) => [pin.start, pin]));
  if (left.size === 0) return;
  const { isBlock, isClassBody, traverseFast } = loadTypes();
  traverseFast(ast.program, (node) => {
    // The walk meets the outermost node at an offset first, and a pin's holder is never a block.
    const pin = isBlock(node) || isClassBody(node) ? undefined : left.get(node.start ?? -1);
    if (!pin) return;
    left.delete(pin.start);
    // The twin tells comments apart by offset, and no real one is negative.
    const comment: t.Comment = {
      type: "CommentBlock",
      value: commentFor(pin),
      start: -1 - pin.start,
    };
    node.leadingComments = [...(node.leadingComments ?? []), comment];
    ast.comments = [...(ast.comments ?? []), comment];
  });
}

function printerOptions({
  source,
  filename,
  sourceMap,
  keepsLines,
  parserPlugins = [],
}: Job): object {
  // `import data from "./data.json" assert { type: "json" }`, which older hosts need as it is.
  const hasAssertion = /["'][ \t]*assert\s*\{/.test(source);
  const pipeline = parserPlugins.find((plugin) => plugin[0] === "pipelineOperator")?.[1];
  return {
    compact: false,
    retainLines: keepsLines,
    sourceMaps: sourceMap,
    sourceFileName: filename,
    importAttributesKeyword: hasAssertion ? "assert" : "with",
    topicToken: (pipeline as { topicToken?: string } | undefined)?.topicToken,
  };
}
