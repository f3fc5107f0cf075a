/** Babel is handed a file's text by its caller, so a trial's edits go in where it parses. */
import type { PluginObj } from "@babel/core";
import { isServingEdits, serve } from "../../../core/src";

type Parse = (code: string, options: object) => object;

export function serving<Plugin extends Pick<PluginObj<never>, "pre">>(plugin: Plugin): Plugin {
  if (!isServingEdits) return plugin;
  const texts = new WeakMap<object, string>();
  return {
    ...plugin,
    parserOverride(code: string, options: { sourceFileName?: string }, parse: Parse) {
      const text = options.sourceFileName ? serve(code, options.sourceFileName) : code;
      if (text === code) return undefined;
      const ast = parse(text, options);
      texts.set(ast, text);
      return ast;
    },
    pre(file) {
      file.code = texts.get(file.ast) ?? file.code;
      plugin.pre?.call(this, file);
    },
  };
}
