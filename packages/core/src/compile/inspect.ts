/** What is known of a whole file, for every command to read. Nothing here changes a tree or a file. */
import type * as t from "@babel/types";
import type { AppliedComment, Inspection as Analysis, Site } from "../../../babel-plugin/src";
import { isComponent, type Policy } from "../../../common/src";
import { loadBabelTwin } from "./babel";
import { isolate, scriptBlocks } from "./components";
import { policiesFor, type PolicyRequest, type SetBy } from "./policy";
import { blaming, loadTypes, parse, type Syntax } from "./syntax";

export type InspectRequest = Syntax & PolicyRequest;

export interface InspectedSite extends Site {
  /** Where its position lies in the text. */
  offset: number;
  /** What set the option that governs it, `loops` or `lookups`. */
  setBy: SetBy;
}

/** The tree of one script, and what the Babel twin knows of its variables. */
export interface Script extends Pick<Analysis, "references" | "isModule"> {
  ast: t.File;
}

/** All positions and offsets are those of the file. */
export interface Inspection {
  /** Every loop and dynamic lookup, in source order, with the status that it has when enforcing. */
  sites: InspectedSite[];
  /** The override comments before statements, class members and object properties. */
  overrides: AppliedComment[];
  /** The options, under the file's `ownkey-file` comments. */
  filePolicy: Policy;
  /** The file's one script, or each of a component's. */
  scripts: Script[];
}

/** Throws `ownkey: <file>:<line>:<column>: <cause>` for bad input. */
export function inspect(text: string, request: InspectRequest): Inspection {
  const { filename } = request;
  const { settings, pins, setBy } = policiesFor(text, request);
  const input = { source: text, filename, pins, keys: loadTypes().VISITOR_KEYS };
  const analyses = parseScripts(text, request).map((ast) => ({
    ast,
    ...blaming(filename, () => loadBabelTwin().inspect({ ...input, ast }, settings)),
  }));
  const sites = analyses
    .flatMap((each) => each.sites)
    .map((site) => ({ ...site, offset: (site.key ?? site.node).start ?? 0, setBy: setBy(site) }));
  // Of a component's scripts, the last that changes an option has its way.
  const ofFile = <Name extends keyof Policy>(name: Name): Policy[Name] =>
    analyses.map((each) => each.filePolicy[name]).findLast((value) => value !== settings[name]) ??
    settings[name];
  return {
    sites: sites.sort((a, b) => a.offset - b.offset),
    overrides: analyses.flatMap(({ comments }) => comments),
    filePolicy: { loops: ofFile("loops"), lookups: ofFile("lookups"), order: ofFile("order") },
    scripts: analyses.map(({ ast, references, isModule }) => ({ ast, references, isModule })),
  };
}

/** The file's one script, or each of a component's. All positions are the file's. */
export function parseScripts(text: string, syntax: Syntax): t.File[] {
  if (!isComponent(syntax.filename)) return [parse(text, syntax)];
  return scriptBlocks(text, syntax.filename).map((block) =>
    parse(isolate(text, block), { ...syntax, sourceType: "module", extension: block.extension }),
  );
}

export const commentsIn = (scripts: readonly t.File[]): t.Comment[] =>
  scripts.flatMap(({ comments }) => comments ?? []);
