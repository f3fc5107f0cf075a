/**
 * Makes V8's coverage speak of the files as they were written.
 *
 * V8 records offsets in the compiled text. `node --test` reads them against the file on disk, and c8
 * loses some ranges on its way through a source map. So as the process ends, this takes the coverage,
 * moves each range to the original text, and drops those of the helpers.
 */
import { readdirSync, readFileSync } from "node:fs";
import { createRequire, type SourceMap as Tracer, type SourceMapping } from "node:module";
import { isAbsolute, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  lastAtOrBefore,
  LINE_BREAK,
  lineStarts,
  loadThreads,
  withoutBom,
  writeAtomically,
} from "../../../core/src";
import { mapNamedIn, OWN_MAP } from "./maps";
import type { GuardedFiles } from "./positions";

interface Range {
  startOffset: number;
  endOffset: number;
}
interface Script {
  url: string;
  functions: { ranges: Range[] }[];
}
interface CachedMap {
  lineLengths: number[];
  data: object | null;
}
interface Coverage {
  result: Script[];
  "source-map-cache"?: Record<string, CachedMap>;
}

export function translateCoverageAtExit(files: GuardedFiles): void {
  if (!process.env.NODE_V8_COVERAGE) return;
  const folder = resolve(process.env.NODE_V8_COVERAGE);
  // Not a listener, since the program's own would run after it and not be counted.
  const emit = process.emit as (event: string, ...values: unknown[]) => boolean;
  process.emit = function (this: unknown, event: string, ...values: unknown[]): boolean {
    const result = emit.call(this, event, ...values);
    if (event === "exit") translateFolder(folder, files);
    return result;
  } as typeof process.emit;
}

function translateFolder(folder: string, files: GuardedFiles): void {
  try {
    const { stopCoverage, takeCoverage } = createRequire(__filename)(
      "node:v8",
    ) as typeof import("node:v8");
    const { threadId } = loadThreads();
    takeCoverage();
    // Or Node would write the source maps once more, and c8 would apply them to the moved ranges.
    stopCoverage();
    const isOurs = (name: string): boolean =>
      name.startsWith(`coverage-${process.pid}-`) && name.endsWith(`-${threadId}.json`);
    for (const name of readdirSync(folder).filter(isOurs)) translateFile(join(folder, name), files);
  } catch (error) {
    process.stderr.write(`ownkey: coverage still counts the guards: ${String(error)}\n`);
  }
}

function translateFile(path: string, files: GuardedFiles): void {
  const coverage = JSON.parse(readFileSync(path, "utf8")) as Coverage;
  const maps = new Map(Object.entries(coverage["source-map-cache"] ?? {}));
  for (const [url, { data, lineLengths }] of [...maps]) {
    const file = data && OWN_MAP in data ? files.find(url) : undefined;
    if (file?.source === undefined) continue;
    const [original, { tracer }] = [withoutBom(file.source), files.traced(file)];
    for (const script of coverage.result) {
      if (script.url === url) translateScript(script, tracer, lineLengths, original);
    }
    const earlier = asNodeRecordsIt(original, file.filename);
    if (earlier) maps.set(url, earlier);
    else maps.delete(url);
  }
  coverage["source-map-cache"] = Object.fromEntries(maps);
  writeAtomically(path, JSON.stringify(coverage));
}

/** The map that the file names itself, as the output of tsc does. Coverage tools go on from there. */
function asNodeRecordsIt(source: string, filename: string): CachedMap | undefined {
  const map = mapNamedIn(source, filename);
  if (!map) return undefined;
  const sources = map.sources.map((path) => (isAbsolute(path) ? pathToFileURL(path).href : path));
  const lineLengths = source.split(/[\n\u2028\u2029]/).map((line) => line.length);
  return { lineLengths, data: { ...map, sources, sourceRoot: "" } };
}

function translateScript(
  script: Script,
  tracer: Tracer,
  lineLengths: number[],
  original: string,
): void {
  const locate = locator(tracer, lineLengths, original);
  const length = lineLengths.reduce((sum, each) => sum + each + 1, -1);

  function translate(range: Range): Range[] {
    const reachesEnd = range.endOffset >= length;
    const startOffset = reachesEnd && range.startOffset === 0 ? 0 : locate(range.startOffset);
    if (startOffset === undefined) return [];
    // An added statement can end a range. The range then ends with the last code that was written.
    let last: number | undefined;
    for (let at = range.endOffset - 1; !reachesEnd && last === undefined && at >= 0; at--)
      last = locate(at, true);
    const endOffset = last === undefined ? original.length : Math.max(last + 1, startOffset);
    return [{ ...range, startOffset, endOffset }];
  }

  script.functions = script.functions
    .filter(({ ranges }) => translate(ranges[0]).length > 0)
    .map((each) => ({ ...each, ranges: each.ranges.flatMap(translate) }));
}

/** From an offset in the compiled text to one in the original. With `isCharacter`, never past a line's last. */
function locator(
  tracer: Tracer,
  lineLengths: number[],
  original: string,
): (offset: number, isCharacter?: boolean) => number | undefined {
  let next = 0;
  const compiledStarts = lineLengths.map((each) => (next += each + 1) - each - 1);
  const [lines, starts] = [original.split(LINE_BREAK), lineStarts(original)];

  return (offset, isCharacter = false) => {
    const line = lastAtOrBefore(compiledStarts, offset);
    const column = offset - compiledStarts[line];
    const entry = tracer.findEntry(line, column) as SourceMapping;
    if (entry.generatedLine !== line || !entry.originalSource) return undefined;
    // Between two mappings, the compiled text is the written one.
    const { length } = lines[entry.originalLine];
    const written = entry.originalColumn + column - entry.generatedColumn;
    return starts[entry.originalLine] + Math.min(written, length - (isCharacter ? 1 : 0));
  };
}
