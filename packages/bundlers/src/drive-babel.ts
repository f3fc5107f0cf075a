/** Runs the Babel twin and nothing else. */
import type { PluginTarget } from "@babel/core";
import { messageOf } from "./errors";
import { lazy } from "./lazy";
import { loadBabel, NO_PROJECT_CONFIG, parse } from "./syntax";
import type { Job, Output } from "./twin";

const loadPlugin = lazy<PluginTarget>("../../babel-plugin/src/index");

export function driveBabel({ source, filename, sourceType, options, sourceMap }: Job): Output {
  const ast = parse(source, filename, sourceType);
  try {
    const result = loadBabel().transformFromAstSync(ast, source, {
      ...NO_PROJECT_CONFIG,
      filename,
      cloneInputAst: false,
      compact: false,
      sourceMaps: sourceMap,
      // Babel takes `false`, which its published types leave out.
      inputSourceMap: false as never,
      plugins: [[loadPlugin(), options]],
    });
    return { code: result?.code ?? "", map: result?.map ?? undefined };
  } catch (cause) {
    // Babel puts the file's name before the plugin's message, which has it already.
    const message = messageOf(cause).replace(`${filename}: ownkey: `, "");
    throw new Error(`ownkey: ${message}`, { cause });
  }
}
