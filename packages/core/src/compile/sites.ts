/** Lists the sites of a file as the Babel twin classifies them. */
import type * as t from "@babel/types";
import type { Site } from "../../../babel-plugin/src";
import { type FileOptions, isComponent, withDefaults } from "../../../common/src";
import { loadBabelTwin } from "./babel";
import { isolate, scriptBlocks } from "./components";
import { loadTypes, parse, type Syntax } from "./syntax";

interface Request extends Syntax {
  options: FileOptions;
}

/** The file's one script, or each of a component's. All positions are the file's. */
export function parseScripts(text: string, syntax: Syntax): t.File[] {
  if (!isComponent(syntax.filename)) return [parse(text, syntax)];
  return scriptBlocks(text, syntax.filename).map((block) =>
    parse(isolate(text, block), { ...syntax, sourceType: "module", extension: block.extension }),
  );
}

/** Every loop and dynamic lookup, in source order, with the status that it has when enforcing. */
export function sitesOf(text: string, request: Request): Site[] {
  const options = { ...request.options, mode: "enforce" } as const;
  return parseScripts(text, request).flatMap((ast) => sitesIn(ast, text, { ...request, options }));
}

/** This rewrites `ast` on the way. */
export function sitesIn(ast: t.File, source: string, { filename, options }: Request): Site[] {
  const sites: Site[] = [];
  const onSite = (site: Site): void => void sites.push(site);
  const input = { ast, source, filename, onSite, keys: loadTypes().VISITOR_KEYS };
  loadBabelTwin().rewriteFile(input, withDefaults(options));
  return sites.sort((a, b) => a.line - b.line || a.column - b.column);
}
