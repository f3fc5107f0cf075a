/**
 * Guards code that another compiler made from the user's file. Compilers drop and move comments, so
 * each site takes its policy and position from the original, by way of the source map.
 */
import type { types as t } from "@babel/core";
import { basename } from "node:path";
import type { Position } from "../../babel-plugin/src/errors";
import type { Site } from "../../babel-plugin/src/inventory";
import type { Policy } from "../../babel-plugin/src/options";
import type { CompileRequest } from "./compile";
import { isComponent, isolate, scriptBlocks } from "./components";
import type { Disguise } from "./drive-babel";
import { lazy } from "./lazy";
import { loadTracing, type SourceMap } from "./source-maps";
import { loadBabel, parse } from "./syntax";

const loadInventory = lazy<typeof import("../../babel-plugin/src/inventory")>(
  "../../babel-plugin/src/inventory",
);

const OVERRIDE = /^[\s*]*ownkey(-file)?\s*:/;

/** Makes the tree of the generated code look to the twin as the original would. */
export function asInOriginal(original: string, map: SourceMap, request: CompileRequest): Disguise {
  const { sites, filePolicy } = readOriginal(original, request);
  const trace = tracer(map, request.filename);
  const { cloneNode, traverseFast } = loadBabel().types;

  return (ast) => {
    const comments = (ast.comments ?? []).filter(({ value }) => !OVERRIDE.test(value));
    const policies = new Map<string, Policy>();
    const positions = new Map<string, Position>();
    const copy = { ...cloneNode(ast), comments };
    for (const site of loadInventory().inventory(copy, "", request.filename, request.options)) {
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
  { filename, options }: CompileRequest,
): { sites: Site[]; filePolicy: Policy } {
  const parts = isComponent(filename)
    ? scriptBlocks(original, filename).map((block) => ({
        ...block,
        text: isolate(original, block),
      }))
    : [{ text: original, extension: undefined }];
  const sitesOf = (text: string, extension?: string): Site[] =>
    loadInventory().inventory(parse(text, filename, undefined, extension), text, filename, options);

  // A loop that only the file's comments precede shows what they set.
  const fileComments = parts
    .flatMap(({ text, extension }) => parse(text, filename, undefined, extension).comments ?? [])
    .filter(({ value }) => OVERRIDE.exec(value)?.[1])
    .map(({ value }) => `/*${value.replaceAll("*/", "")}*/`);
  return {
    sites: parts.flatMap(({ text, extension }) => sitesOf(text, extension)),
    filePolicy: sitesOf(`${fileComments.join("")}for (key in object);`)[0].policy,
  };
}

function tracer(map: SourceMap, filename: string): (site: Position) => Position | undefined {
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
  // The twin may hand the list on to another node, so the comment silences itself.
  return () => void (comment.ignore = true);
}

function move(loc: t.SourceLocation, { line, column }: Position): () => void {
  const { start } = loc;
  loc.start = { ...start, line, column: column - 1 };
  return () => void (loc.start = start);
}
