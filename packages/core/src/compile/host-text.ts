/** Compiles the text that a host hands over, which is not always what the user's file says. */
import type * as t from "@babel/types";
import { readFileSync } from "node:fs";
import { errorAt, isComponent, isForeign, positionAfter } from "../../../common/src";
import { bytesInTrial } from "../report/trial";
import { decode, withoutBom } from "../text/decode";
import { embeddedMap, type SourceMap, splitMapComment } from "../text/source-maps";
import { isOverride } from "./babel";
import { compile, type Compiled, type CompileRequest, orLeftAlone } from "./compile";
import { commentsIn, inspect, parseScripts } from "./inspect";
import { mayHaveOverrides } from "./policy";
import { compileAsOriginal, traceAsScript, traceByMap, traceByOrder } from "./provenance";
import type { Syntax } from "./syntax";

/** `hostMap` gives the map of the steps that the text has been through, if the host keeps one. */
export function compileHostText(
  given: string,
  request: CompileRequest,
  hostMap?: () => SourceMap | undefined,
): Compiled {
  return orLeftAlone(given, request, () => compileGiven(given, request, hostMap));
}

function compileGiven(
  given: string,
  request: CompileRequest,
  hostMap: (() => SourceMap | undefined) | undefined,
): Compiled {
  const { filename, options, trial, onlyTemplate } = request;
  const { text, original } = compareWithDisk(given, request);
  const hasOverrides = mayHaveOverrides(original ?? "");
  // Of a file in another language only the positions can be had. Its comments must have survived.
  const needsOriginal = isForeign(filename)
    ? options.mode === "report" && !hasOverrides
    : hasOverrides || options.mode === "report" || trial !== undefined || onlyTemplate;
  if (original === undefined || !needsOriginal) {
    const compiled = compile(text, request);
    // Unchanged, it may still be UTF-16 that the host misread.
    return { ...compiled, changed: compiled.code !== given };
  }

  const map = embeddedMap(text, filename) ?? hostMap?.();
  const byMap = map && leadsTo(map, original) ? traceByMap(map, filename) : undefined;
  if (onlyTemplate) return compileAsOriginal(text, original, byMap ?? (() => undefined), request);
  const isPlain = !isComponent(filename) && !isForeign(filename);
  const trace =
    byMap ??
    (isPlain ? traceByOrder(original, text, request) : traceAsScript(original, text, request));
  if (trace) return compileAsOriginal(text, original, trace, request);

  const lost = hasOverrides ? lostOverride(original, text, request) : undefined;
  if (!lost) return compile(text, request);
  throw errorAt(
    filename,
    positionAfter(original.slice(0, lost.start)),
    "another compiler ran first and left no source map, so ownkey comments cannot be honoured. " +
      "Turn on its source maps, or put ownkey before it.",
  );
}

/** The original's first override comment, if `generated` has fewer of them, and has sites. */
function lostOverride(
  original: string,
  generated: string,
  request: CompileRequest,
): t.Comment | undefined {
  const { filename, extension = "", parserPlugins } = request;
  const overridesIn = (text: string, syntax: Syntax): t.Comment[] =>
    commentsIn(parseScripts(text, syntax)).filter(isOverride);
  const written = overridesIn(original, { filename, parserPlugins });
  if (!isComponent(filename) && overridesIn(generated, request).length >= written.length) {
    return undefined;
  }
  // Such as the stub that Astro gives the server in place of a browser's script.
  const plain = { ...request, filename: filename + extension };
  const hasNoSite = !isComponent(plain.filename) && inspect(generated, plain).sites.length === 0;
  return hasNoSite ? undefined : written[0];
}

/** Given no map to combine, Rollup makes up one from the generated code to itself. */
function leadsTo({ mappings, sourcesContent }: SourceMap, original: string): boolean {
  const contents = (sourcesContent ?? []).filter((content) => typeof content === "string");
  return mappings !== "" && (contents.length === 0 || contents.map(withoutBom).includes(original));
}

/**
 * Compares what a host gave with the file on disk. If they differ, an earlier step has compiled
 * the file, and `original` is its text. `text` is what to compile.
 */
export function compareWithDisk(
  given: string,
  syntax: CompileRequest,
): { text: string; original?: string } {
  let bytes: Buffer;
  try {
    bytes = bytesInTrial(readFileSync(syntax.filename), syntax.trial);
  } catch {
    return { text: given };
  }
  const [read, stored] = [given, bytes.toString()].map((text) =>
    // Some hosts take the map comment off as they read.
    splitMapComment(withoutBom(text)).code.trimEnd(),
  );
  if (read !== stored) return { text: given, original: withoutBom(bytes.toString()) };
  return { text: /[\uFFFD\0]/.test(given) ? reread(given, bytes, syntax) : given };
}

/**
 * Hosts read every file as UTF-8, and put U+FFFD where that fails. This gives the true text of a
 * UTF-16 file, and refuses bytes in a code page unless they are all in comments.
 */
function reread(given: string, bytes: Buffer, syntax: Syntax): string {
  try {
    const { text, encoding } = decode(bytes, syntax.filename);
    return encoding === "utf-8" ? given : text;
  } catch (error) {
    if (losses(textOfComments(given, syntax)) === losses(given) && !given.includes("\0"))
      return given;
    throw error;
  }
}

function losses(text: string): number {
  return text.split("\uFFFD").length - 1;
}

function textOfComments(text: string, syntax: Syntax): string {
  try {
    return commentsIn(parseScripts(text, syntax))
      .map(({ value }) => value)
      .join("");
  } catch {
    return "";
  }
}
