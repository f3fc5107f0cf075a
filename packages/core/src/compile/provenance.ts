/**
 * Guards code that another compiler made from the user's file. Compilers drop and move comments, so
 * each site takes its policy and position from the original.
 */
import type * as t from "@babel/types";
import { basename } from "node:path";
import type { Site } from "../../../babel-plugin/src";
import { isComponent, isForeign, type Position } from "../../../common/src";
import { loadTracing, type SourceMap, splitMapComment } from "../text/source-maps";
import { compile, type Compiled, type CompileRequest } from "./compile";
import { isolate, scriptBlocks } from "./components";
import { inspect } from "./inspect";
import type { Revise } from "./job";
import { isInTemplate } from "./vue-templates";

/** From a site of the generated code to its position in the original. */
type Trace = (site: Position) => Position | undefined;

export function compileAsOriginal(
  generated: string,
  original: string,
  trace: Trace,
  request: CompileRequest,
): Compiled {
  const { filename, onlyTemplate } = request;
  const asWritten = { ...request, extension: undefined, sourceType: undefined };
  const { sites, filePolicy } = inspect(isForeign(filename) ? "" : original, asWritten);

  const asInOriginal: Revise = (site) => {
    // What the scripts still have without a guard was opted out.
    if (onlyTemplate && !isInTemplate(site.path))
      return { policy: { loops: "off", lookups: "off" } };
    const traced = trace(site);
    const origin = traced && originOf(traced, site, sites);
    const { line, column } = origin ?? traced ?? site;
    return { line, column, policy: origin?.policy ?? filePolicy };
  };

  const compiled = compile(generated, request, asInOriginal);
  if (isComponent(filename) || isForeign(filename)) return compiled;
  // The other compiler's own lookups are guarded too, but they are no sites of the user's.
  const written = new Set(sites.map(({ line, column }) => `${line}:${column}`));
  return {
    ...compiled,
    sites: compiled.sites.filter(({ line, column }) => written.has(`${line}:${column}`)),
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
    const extension = text === original ? undefined : request.extension;
    return inspect(text, { ...request, extension }).sites.map((site) => {
      const word = /^[\w$]*/.exec(text.slice(site.offset, site.offset + 40));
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
function originOf(
  position: Position,
  { construct }: Pick<Site, "construct">,
  sites: Site[],
): Site | undefined {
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
