/** Guards the script blocks of a Vue file, before Vue compiles it. */
import type { SourceMapSegment } from "@jridgewell/trace-mapping";
import { LINE_BREAK, positionAfter } from "../../../common/src";
import { withPins } from "../report/trial";
import { loadTracing, type SourceMap } from "../text/source-maps";
import { compile, type Compiled, type CompileRequest, unchanged } from "./compile";
import { isolate, scriptBlocks } from "./components";

export function compileVueFile(text: string, request: CompileRequest): Compiled {
  const source = withPins(text, request.trial);
  const { TraceMap, decodedMappings, encodedMappings } = loadTracing();
  // Each piece starts a line, so their mappings join without being moved.
  const pieces: string[] = [];
  let lines: SourceMapSegment[][] = [];
  const blocks: Compiled[] = [];
  let copied = 0;

  function add(piece: string, mappings: readonly (readonly SourceMapSegment[])[]): void {
    pieces.push(piece);
    const withoutName = (segment: SourceMapSegment): SourceMapSegment =>
      segment.slice(0, 4) as SourceMapSegment;
    lines = lines.concat(
      piece.split(LINE_BREAK).map((_, i) => mappings[i]?.map(withoutName) ?? []),
    );
  }

  for (const block of scriptBlocks(source, request.filename)) {
    const compiled = compile(isolate(source, block), {
      ...request,
      extension: block.extension,
      sourceType: "module",
      sourceMap: "own",
      scriptLoader: "import",
    });
    const { code, map } = compiled;
    if (!map) continue;
    blocks.push(compiled);
    add(source.slice(copied, block.start), identity(source, copied, block.start));
    add(code, decodedMappings(new TraceMap(map)));
    copied = block.end;
  }
  if (blocks.length === 0) return unchanged(source);
  add(source.slice(copied), identity(source, copied, source.length));

  const shell = { version: 3 as const, sources: [request.filename], names: [] };
  const mappings = encodedMappings(new TraceMap({ ...shell, mappings: lines }));
  const map: SourceMap = { ...shell, sourcesContent: [source], mappings };
  const sites = blocks.flatMap((block) => block.sites);
  const helpers = [...new Set(blocks.flatMap((block) => block.helpers))];
  return { ...blocks[0], sites, helpers, code: pieces.join("\n"), map };
}

/** Maps each word and sign of a stretch that is copied as it is. */
function identity(source: string, start: number, end: number): SourceMapSegment[][] {
  const first = positionAfter(source.slice(0, start));
  return source
    .slice(start, end)
    .split(LINE_BREAK)
    .map((text, row) =>
      [...text.matchAll(/\w+|\S/g)].map(({ index }): SourceMapSegment => {
        const column = row === 0 ? first.column - 1 + index : index;
        return [index, 0, first.line - 1 + row, column];
      }),
    );
}
