/** Runs the Babel twin and nothing else. */
import type { BabelFileResult, PluginTarget, TransformOptions, types as t } from "@babel/core";
import { errorAt, messageOf } from "./errors";
import { lazy } from "./lazy";
import { causeOf, hasImportAssertion, loadBabel, NO_PROJECT_CONFIG, parse } from "./syntax";
import type { Job, Output } from "./twin";

const loadPlugin = lazy<PluginTarget>("../../babel-plugin/src/index");

/** Adjusts the tree for the twin's eyes, and returns what undoes that before it is printed. */
export type Disguise = (ast: t.File) => () => void;

export function driveBabel(job: Job, disguise?: Disguise): Output {
  const ast = parse(job.source, job.filename, job.sourceType, job.extension);
  const plugins = [[loadPlugin(), job.options]];
  if (disguise) {
    const undo = disguise(ast);
    run(ast, job, { plugins, code: false });
    undo();
  }
  const result = run(ast, job, { plugins: disguise ? [] : plugins, sourceMaps: job.sourceMap });
  return { code: result?.code ?? "", map: result?.map ?? undefined };
}

function run(ast: t.File, job: Job, options: TransformOptions): BabelFileResult | null {
  const { source, filename } = job;
  try {
    return loadBabel().transformFromAstSync(ast, source, {
      ...NO_PROJECT_CONFIG,
      ...options,
      filename,
      cloneInputAst: false,
      compact: false,
      generatorOpts: { importAttributesKeyword: hasImportAssertion(source) ? "assert" : "with" },
      // Babel takes `false`, which its published types leave out.
      inputSourceMap: false as never,
    });
  } catch (cause) {
    // Babel puts the file's name before the plugin's message, which has it already.
    const message = messageOf(cause).replace(`${filename}: ownkey: `, "ownkey: ");
    if (message.startsWith("ownkey: ")) throw new Error(message, { cause });
    throw errorAt(filename, { line: 1, column: 1 }, causeOf(cause, filename));
  }
}
