/** The plugin's own classification of a file, for the command to list. */
import { types as t } from "@babel/core";
import type { Site } from "./analysis/sites";
import { resolveOptions, type Options } from "./options";
import { rewriteFile } from "./rewrite";

export type { Construct, Site } from "./analysis/sites";

/** Every loop and dynamic lookup, in source order. It rewrites `ast` on the way. */
export function inventory(ast: t.File, source: string, filename: string, options: Options): Site[] {
  const sites: Site[] = [];
  rewriteFile({ ast, source, filename }, resolveOptions(options), t.VISITOR_KEYS, (site) =>
    sites.push(site),
  );
  return sites.sort((a, b) => a.line - b.line || a.column - b.column);
}
