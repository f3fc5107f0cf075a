/**
 * Makes V8's coverage speak of the files as they were written.
 *
 * V8 records offsets in the compiled text. `node --test` reads them against the file on disk, and c8
 * loses some ranges on its way through a source map. So as the process ends, this takes the coverage,
 * moves each range to the original text, and drops those of the helpers.
 */
import { readdirSync, readFileSync } from "node:fs";
import {
  createRequire,
  SourceMap as Tracer,
  type SourceMapPayload,
  type SourceMapping,
} from "node:module";
import { join, resolve } from "node:path";
import {
  DIRECT_MAP,
  lastAtOrBefore,
  LINE_BREAK,
  lineStarts,
  loadThreads,
  writeAtomically,
} from "../../../core/src";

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
  data: (SourceMapPayload & { [DIRECT_MAP]?: true }) | null;
}
interface Coverage {
  result: Script[];
  "source-map-cache"?: Record<string, CachedMap>;
}

export function translateCoverageAtExit(): void {
  if (!process.env.NODE_V8_COVERAGE) return;
  const folder = resolve(process.env.NODE_V8_COVERAGE);
  // Not a listener, since the program's own would run after it and not be counted.
  const emit = process.emit as (event: string, ...values: unknown[]) => boolean;
  process.emit = function (this: unknown, event: string, ...values: unknown[]): boolean {
    const result = emit.call(this, event, ...values);
    if (event === "exit") translateFolder(folder);
    return result;
  } as typeof process.emit;
}

function translateFolder(folder: string): void {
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
    for (const name of readdirSync(folder).filter(isOurs)) translateFile(join(folder, name));
  } catch (error) {
    process.stderr.write(`ownkey: coverage still counts the guards: ${String(error)}\n`);
  }
}

function translateFile(file: string): void {
  const coverage = JSON.parse(readFileSync(file, "utf8")) as Coverage;
  const maps = new Map(Object.entries(coverage["source-map-cache"] ?? {}));
  for (const script of coverage.result) {
    const cached = maps.get(script.url);
    if (cached?.data?.[DIRECT_MAP]) translateScript(script, cached.data, cached.lineLengths);
  }
  const others = [...maps].filter(([, { data }]) => !data?.[DIRECT_MAP]);
  coverage["source-map-cache"] = Object.fromEntries(others);
  writeAtomically(file, JSON.stringify(coverage));
}

function translateScript(script: Script, map: SourceMapPayload, lineLengths: number[]): void {
  const [original] = map.sourcesContent;
  const locate = locator(map, lineLengths, original);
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
  map: SourceMapPayload,
  lineLengths: number[],
  original: string,
): (offset: number, isCharacter?: boolean) => number | undefined {
  const tracer = new Tracer(map);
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
