/** Runs the Babel twin between Babel's parser and its printer. No Babel config is read. */
import type * as t from "@babel/types";
import type { Pin } from "../../../common/src";
import { lazy } from "../lazy";
import { commentFor } from "../report/trial";
import type { Job, Output } from "./job";
import { blaming, loadTypes, parse } from "./syntax";

export const loadBabelTwin =
  lazy<typeof import("../../../babel-plugin/src")>("../../babel-plugin/src");
const loadPrinter = lazy<typeof import("@babel/generator")>("@babel/generator");

export function driveBabel(job: Job): Output | undefined {
  const { source, filename, scriptLoader, pins, revise, sent } = job;
  const ast = parse(source, job);
  if (revise) ast.comments = ast.comments?.filter((comment) => !isOverride(comment));
  return blaming(filename, () => {
    printPins(ast, pins);
    const keys = loadTypes().VISITOR_KEYS;
    const input = { ast, source, filename, scriptLoader, pins, revise, sent, keys };
    const rewritten = loadBabelTwin().rewriteFile(input, job.settings);
    if (!rewritten) return undefined;
    rewritten.addInlineHelpers(ast.program);
    rewritten.finish();
    const { code, map } = loadPrinter().default(ast, printerOptions(job), source);
    return { code, map: map ?? undefined, outcome: rewritten.outcome };
  });
}

/** Whether this is an `ownkey` or an `ownkey-file` comment. */
export const isOverride = ({ value }: t.Comment): boolean =>
  loadBabelTwin().overrideKind(value) !== undefined;

/** Gives the printer a comment for each pin, so that any later ownkey plugin obeys it too. */
function printPins(ast: t.File, pins: readonly Pin[]): void {
  const left = new Map(pins.map((pin) => [pin.start, pin]));
  if (left.size === 0) return;
  const { isBlock, isClassBody, traverseFast } = loadTypes();
  traverseFast(ast.program, (node) => {
    // The walk meets the outermost node at an offset first, and a pin's holder is never a block.
    const pin = isBlock(node) || isClassBody(node) ? undefined : left.get(node.start ?? -1);
    if (!pin) return;
    left.delete(pin.start);
    const comment: t.Comment = { type: "CommentBlock", value: commentFor(pin) };
    node.leadingComments = [...(node.leadingComments ?? []), comment];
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
