/** The plugin's own classification of the sites in a file. */
import type { types as t } from "@babel/core";
import { inventory, type Site } from "../../babel-plugin/src/inventory";
import { isComponent, isolate, scriptBlocks } from "../../bundlers/src/components";
import type { FileOptions } from "../../bundlers/src/project-options";
import { parse } from "../../bundlers/src/syntax";

export type { Site };

/** The file's one script, or each of a component's. All positions are the file's. */
export function parseScripts(text: string, file: string): t.File[] {
  if (!isComponent(file)) return [parse(text, file)];
  return scriptBlocks(text, file).map((block) =>
    parse(isolate(text, block), file, "module", block.extension),
  );
}

/** In source order. */
export function sitesOf(text: string, file: string, options: FileOptions): Site[] {
  const enforcing = { ...options, mode: "enforce" } as const;
  return parseScripts(text, file).flatMap((ast) => inventory(ast, text, file, enforcing));
}
