/**
 * Guards code that another compiler made from the user's file. Compilers drop and move comments, so
 * each site takes its policy and position from the original.
 */
import type * as t from "@babel/types";
import { basename } from "node:path";
import type { Site } from "../../../babel-plugin/src";
import {
  isComponent,
  isForeign,
  LINE_BREAK,
  type Policy,
  type Position,
} from "../../../common/src";
import { pinsFor } from "../report/trial";
import { loadTracing, type SourceMap, splitMapComment } from "../text/source-maps";
import type { Disguise } from "./babel";
import { compile, type Compiled, type CompileRequest } from "./compile";
import { isolate, scriptBlocks } from "./components";
import { parseScripts, sitesIn, sitesOf } from "./sites";
import { loadTypes, parse } from "./syntax";
import { nodesOfTemplate } from "./vue-templates";

/** From a site of the generated code to its position in the original. */
type Trace = (site: Position) => Position | undefined;

const OVERRIDE = /^[\s*]*ownkey(-file)?\s*:/;

export function compileAsOriginal(
  generated: string,
  original: string,
  trace: Trace,
  request: CompileRequest,
): Compiled {
  const { sites, filePolicy } = readOriginal(isForeign(request.filename) ? "" : original, request);
  const compiled = compile(generated, request, asInOriginal(sites, filePolicy, trace, request));
  if (isComponent(request.filename) || isForeign(request.filename)) return compiled;
  // The other compiler's own lookups are guarded too, but they are no sites of the user's.
  const written = new Set(sites.map(({ line, column }) => `${line}:${column}`));
  return {
    ...compiled,
    sites: compiled.sites.filter(({ line, column }) => written.has(`${line}:${column}`)),
  };
}

/** Gives each site of the generated code the comment and the position that it had in the original. */
function asInOriginal(
  sites: Site[],
  filePolicy: Policy,
  trace: Trace,
  request: CompileRequest,
): Disguise {
  const { cloneNode, traverseFast } = loadTypes();

  return (ast) => {
    const comments = (ast.comments ?? []).filter(({ value }) => !OVERRIDE.test(value));
    const policies = new Map<string, Policy>();
    const positions = new Map<string, Position>();
    const copy = { ...cloneNode(ast), comments };
    // By place, since the copy's nodes have no offsets.
    const inTemplate = request.onlyTemplate && new Set(nodesOfTemplate(ast).map(placeOf));
    for (const site of sitesIn(copy, "", request)) {
      // What the scripts still have without a guard was opted out.
      if (inTemplate && !inTemplate.has(placeOf(site.holder))) {
        policies.set(placeOf(site.holder), { ...site.policy, loops: "off", lookups: "off" });
        continue;
      }
      const position = trace(site);
      const origin = position && originOf(position, site, sites);
      const holder = placeOf(site.holder);
      if (origin?.overridden || !policies.has(holder)) {
        policies.set(holder, origin?.policy ?? filePolicy);
      }
      if (position) positions.set(`${site.line}:${site.column}`, origin ?? position);
    }

    const undo: (() => void)[] = [];
    traverseFast(ast.program, (node) => {
      const policy = policies.get(placeOf(node));
      if (policy) undo.push(override(node, policy, comments));
      const { loc } = node;
      const position = loc && positions.get(`${loc.start.line}:${loc.start.column + 1}`);
      if (position) undo.push(move(loc, position));
    });
    ast.comments = comments;
    return () => undo.reverse().forEach((step) => step());
  };
}

function readOriginal(
  original: string,
  { filename, options, parserPlugins, trial }: CompileRequest,
): { sites: Site[]; filePolicy: Policy } {
  const request = { filename, options, parserPlugins };
  const scripts = parseScripts(original, request);
  // To learn what the `ownkey-file` comments set, put them before a loop and ask for its policy.
  const fileComments = scripts
    .flatMap(({ comments }) => comments ?? [])
    .filter(({ value }) => OVERRIDE.exec(value)?.[1])
    .map(({ value }) => `/*${value.replaceAll("*/", "")}*/`);
  const probe = `${fileComments.join("")}for (key in object);`;
  return {
    sites: scripts.flatMap((ast) =>
      sitesIn(ast, original, { ...request, pins: pinsFor(original, trial) }),
    ),
    filePolicy: sitesIn(parse(probe, request), probe, request)[0].policy,
  };
}

/**
 * For a tool that leaves no source map, but only adds code, as nyc 10 does. The generated code then
 * ends with the original's sites, in the same order and with the same keys. Nothing if it does not.
 */
export function traceByOrder(
  original: string,
  generated: string,
  request: CompileRequest,
): Trace | undefined {
  const [before, after] = [original, generated].map((text) => {
    const lines = text.split(LINE_BREAK);
    const extension = text === original ? undefined : request.extension;
    return sitesOf(text, { ...request, extension }).map((site) => {
      const word = /^[\w$]*/.exec(lines[site.line - 1].slice(site.column - 1, site.column + 40));
      return { site, signature: `${site.construct} ${word?.[0]}` };
    });
  });
  const last = after.slice(after.length - before.length);
  if (
    after.length < before.length ||
    last.some((each, i) => each.signature !== before[i].signature)
  )
    return undefined;
  const origins = new Map(
    last.map(({ site }, i) => [`${site.line}:${site.column}`, before[i].site]),
  );
  return ({ line, column }) => origins.get(`${line}:${column}`);
}

/** For one of a component's scripts that a host has cut out, and perhaps printed anew. */
export function traceAsScript(
  original: string,
  script: string,
  request: CompileRequest,
): Trace | undefined {
  const words = (text: string): string => text.replace(/\W/g, "");
  const block = scriptBlocks(original, request.filename).find(
    ({ start, end }) => words(original.slice(start, end)) === words(splitMapComment(script).code),
  );
  return (
    block &&
    traceByOrder(isolate(original, block), script, {
      ...request,
      filename: request.filename + block.extension,
    })
  );
}

export function traceByMap(map: SourceMap, filename: string): Trace {
  const { TraceMap, originalPositionFor, LEAST_UPPER_BOUND } = loadTracing();
  const traced = new TraceMap({ ...map, version: 3 });
  return ({ line, column }) => {
    // What starts at or after the site is part of it, even if its first token has no mapping.
    const needle = { line, column: column - 1 };
    const after = originalPositionFor(traced, { ...needle, bias: LEAST_UPPER_BOUND });
    const found = after.source === null ? originalPositionFor(traced, needle) : after;
    // Compilers rename a lone source as they please.
    const isOurs = map.sources.length === 1 || found.source?.endsWith(basename(filename));
    return found.line !== null && isOurs
      ? { line: found.line, column: found.column + 1 }
      : undefined;
  };
}

/** The original site nearest to `position`, among those of the innermost holder around it. */
function originOf(position: Position, { construct }: Site, sites: Site[]): Site | undefined {
  const size = ({ holder }: Site): number => (holder.end ?? 0) - (holder.start ?? 0);
  const distance = ({ line, column }: Site): number =>
    Math.abs(line - position.line) * 1e6 + Math.abs(column - position.column);
  return sites
    .filter((site) => (site.construct === "loop") === (construct === "loop"))
    .filter(({ holder }) => holder.loc && contains(holder.loc, position))
    .sort((a, b) => size(a) - size(b) || distance(a) - distance(b))[0];
}

function contains({ start, end }: t.SourceLocation, { line, column }: Position): boolean {
  const from = (edge: Position): number => line - edge.line || column - 1 - edge.column;
  return from(start) >= 0 && from(end) < 0;
}

function placeOf({ type, loc }: t.Node): string {
  return `${type}:${loc?.start.line}:${loc?.start.column}`;
}

function override(node: t.Node, policy: Policy, comments: t.Comment[]): () => void {
  const value = `ownkey: loops=${policy.loops} lookups=${policy.lookups} order=${policy.order}`;
  // The twin tells comments apart by offset, and no real one is negative.
  const comment: t.Comment = { type: "CommentBlock", value, start: -1 - comments.length };
  comments.push(comment);
  node.leadingComments = [...(node.leadingComments ?? []), comment];
  // The twin may have moved the comment to another node by then, so it is hidden, not removed.
  return () => void (comment.ignore = true);
}

function move(loc: t.SourceLocation, { line, column }: Position): () => void {
  const { start } = loc;
  loc.start = { ...start, line, column: column - 1 };
  return () => void (loc.start = start);
}
