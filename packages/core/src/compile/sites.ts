/** Lists the sites of a file as the Babel twin classifies them. */
import type * as t from "@babel/types";
import type { AppliedComment, Site } from "../../../babel-plugin/src";
import { type FileOptions, isComponent, type Pin, withDefaults } from "../../../common/src";
import { type Dependency, settingsOfSites } from "../dependencies/sites";
import { loadBabelTwin } from "./babel";
import { isolate, scriptBlocks } from "./components";
import { loadTypes, parse, type Syntax } from "./syntax";

interface Request extends Syntax {
  options: FileOptions;
  pins?: readonly Pin[];
  dependency?: Dependency;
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

/** Every override comment that stands before a statement, class member or object property. */
export function commentsOf(text: string, request: Request): AppliedComment[] {
  return parseScripts(text, request).flatMap((ast) => inspect(ast, text, request).comments);
}

/** This rewrites `ast` on the way. */
export function sitesIn(ast: t.File, source: string, request: Request): Site[] {
  return inspect(ast, source, request).sites.sort((a, b) => a.line - b.line || a.column - b.column);
}

function inspect(
  ast: t.File,
  source: string,
  request: Request,
): { sites: Site[]; comments: AppliedComment[] } {
  const { filename, options, pins } = request;
  const [sites, comments]: [Site[], AppliedComment[]] = [[], []];
  const listeners = {
    onSite: (site: Site): void => void sites.push(site),
    onComment: (comment: AppliedComment): void => void comments.push(comment),
  };
  const input = { ast, source, filename, pins, keys: loadTypes().VISITOR_KEYS, ...listeners };
  loadBabelTwin().rewriteFile(input, withDefaults(options, settingsOfSites(source, request)));
  return { sites, comments };
}
