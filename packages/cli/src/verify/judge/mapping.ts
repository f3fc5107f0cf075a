/** Leads from an offset in built code to one in its sources, and checks that the map fits both. */
import {
  lastAtOrBefore,
  lineStarts,
  loadTracing,
  type Position,
  type SourceMap,
} from "../../../../core/src";

/** A column of the code, and unless it has no source: a source's index, and a line and column there. */
export type Segment = readonly number[];

/** Its sources are absolute paths, or the names that a tool gave to code of its own. */
export interface DecodedMap extends Pick<SourceMap, "sources" | "sourcesContent"> {
  mappings: string | Segment[][];
}

export interface Anchor {
  source: number;
  offset: number;
  /** Else the map only says that the place lies somewhere after this one. */
  isExact: boolean;
}

/** A source's text. */
export class Text {
  private readonly starts: number[];

  constructor(readonly text: string) {
    this.starts = lineStarts(text);
  }

  /** The line and the column count from 0. Past the end of the line, it is -1. */
  offsetAt(line: number, column: number): number {
    const offset = this.starts[line] + column;
    return offset <= (this.starts[line + 1] ?? this.text.length) ? offset : -1;
  }

  positionAt(offset: number): Position {
    const line = lastAtOrBefore(this.starts, offset);
    return { line: line + 1, column: offset - this.starts[line] + 1 };
  }

  endOfLine(offset: number): number {
    return this.starts[lastAtOrBefore(this.starts, offset) + 1] ?? this.text.length;
  }
}

type OnLine = [line: number, segment: Segment];

/** The segments that lead to one source, and their offsets in the code. */
interface Share {
  segments: Segment[];
  offsets: number[];
}

/** About the length of a helper's usual path, once it is inlined. */
const NEAR = 100;
/** Real maps have a few segments that are off. Of a map for other code, a third or more are. */
const MOST_MISFITS = 0.1;
/** How many segments in a row are checked together. */
const STRETCH = 1000;

export function decode({ mappings }: Pick<DecodedMap, "mappings">): Segment[][] {
  if (typeof mappings !== "string") return mappings;
  const { decodedMappings, TraceMap } = loadTracing();
  const map = new TraceMap({ version: 3, sources: [], names: [], mappings });
  return [...decodedMappings(map)];
}

export class Mapping {
  private readonly starts = [0];
  /** For a long segment, how far its code and its source are the same. */
  private readonly agreements = new Map<Segment, number>();
  private bySource: Share[] | undefined;

  /** `textOf` gives nothing for a source that cannot be read. */
  constructor(
    private readonly code: string,
    private readonly lines: Segment[][],
    private readonly textOf: (source: number) => Text | undefined,
  ) {
    for (let at = code.indexOf("\n"); at >= 0; at = code.indexOf("\n", at + 1)) {
      this.starts.push(at + 1);
    }
  }

  /** Nothing for code without a source. The offset is -1 if the source has no such place. */
  anchorOf(offset: number): Anchor | undefined {
    const [line, index] = this.segmentAt(offset);
    const segment = this.lines[line]?.[index];
    if (!segment || segment.length === 1) return undefined;
    const [column, source] = segment;
    const text = this.textOf(source);
    const start = text?.offsetAt(segment[2], segment[3]) ?? -1;
    const from = this.starts[line] + column;
    const distance = offset - from;
    if (distance === 0 || !text || start < 0) return { source, offset: start, isExact: start >= 0 };

    // Where a tool has copied the text, a map has a segment only for each statement or line.
    let same = this.agreements.get(segment) ?? 0;
    while (same <= distance && this.code[from + same] === text.text[start + same]) same++;
    if (same > 100) this.agreements.set(segment, same);
    const isExact = same > distance;
    return { source, offset: isExact ? start + distance : start, isExact };
  }

  /** The indices of the sources that some code comes from. */
  get sources(): number[] {
    return this.segmentsBySource().flatMap((_, source) => source);
  }

  /** The ascending offsets of the source at which some code starts, or code that is `near` some offsets. */
  offsetsIn(source: number, text: Text, near?: number[]): number[] {
    const { segments, offsets } = this.segmentsBySource()[source];
    const isNear = (offset: number): boolean =>
      !near || near[lastAtOrBefore(near, offset + NEAR)] >= offset - NEAR;
    const kept = near ? segments.filter((_, index) => isNear(offsets[index])) : segments;
    return Array.from(Int32Array.from(kept, (each) => text.offsetAt(each[2], each[3])).sort());
  }

  /** The offset of the last code that has a source. */
  get end(): number {
    const hasSource = (segment: Segment): boolean => segment.length > 1;
    const line = this.lines.findLastIndex((segments) => segments.some(hasSource));
    return line < 0 ? 0 : this.starts[line] + (this.lines[line].findLast(hasSource) as Segment)[0];
  }

  /** Each stretch must fit, since two builds often start alike. */
  fitsCode(): boolean {
    let stretch: OnLine[] = [];
    for (const [line, segments] of this.lines.entries()) {
      for (const segment of segments) {
        if (stretch.push([line, segment]) < STRETCH) continue;
        if (!this.fits(stretch)) return false;
        stretch = stretch.slice(-STRETCH / 4);
      }
    }
    return this.fits(stretch);
  }

  /** Whether the map has slipped on the rest of the line. */
  slipsAfter(offset: number): boolean {
    const [line, index] = this.segmentAt(offset);
    const next = this.lines[line]?.slice(index + 1, index + 1 + STRETCH) ?? [];
    return !this.fits(next.map((segment) => [line, segment]));
  }

  fitsSource(source: number, text: Text): boolean {
    const { segments } = this.segmentsBySource()[source];
    const misfits = segments.filter((segment, index) => {
      const offset = text.offsetAt(segment[2], segment[3]);
      // Some maps have a segment for every character.
      const follows = segments[index - 1]?.[3] === segment[3] - 1;
      return offset < 0 || (isInsideWord(text.text, offset) && !follows);
    });
    return misfits.length <= 1 + segments.length * MOST_MISFITS;
  }

  /** Turbopack's maps have many stray segments, but as many that lead from a word to the same word. */
  private fits(stretch: OnLine[]): boolean {
    const misfits = stretch.filter(([line, segment]) => this.isMisfit(line, segment)).length;
    if (misfits <= 1 + stretch.length * MOST_MISFITS) return true;
    return misfits < 4 * stretch.filter(([line, segment]) => this.agrees(line, segment)).length;
  }

  private agrees(line: number, [column, source, ...place]: Segment): boolean {
    const text = source === undefined ? undefined : this.textOf(source);
    const start = startOfWord(this.code, this.starts[line] + column);
    return !!text && !!start && start === startOfWord(text.text, text.offsetAt(place[0], place[1]));
  }

  /** A segment starts a token, unless it is part of a copy of the source. */
  private isMisfit(line: number, segment: Segment): boolean {
    const offset = this.starts[line] + segment[0];
    if (!(offset <= (this.starts[line + 1] ?? this.code.length))) return segment.length > 1;
    if (segment.length === 1 || !isInsideWord(this.code, offset)) return false;
    const text = this.textOf(segment[1]);
    const there = text?.offsetAt(segment[2], segment[3]) ?? -1;
    return !!text && !text.text.startsWith(this.code.slice(offset - 1, offset + 1), there - 1);
  }

  private segmentAt(offset: number): [line: number, index: number] {
    const line = lastAtOrBefore(this.starts, offset);
    const segments = this.lines[line] ?? [];
    let [low, high] = [0, segments.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (segments[middle][0] <= offset - this.starts[line]) low = middle + 1;
      else high = middle;
    }
    return [line, low - 1];
  }

  private segmentsBySource(): Share[] {
    if (this.bySource) return this.bySource;
    const bySource: Share[] = [];
    for (const [line, segments] of this.lines.entries()) {
      for (const segment of segments) {
        if (segment.length === 1) continue;
        const share = (bySource[segment[1]] ??= { segments: [], offsets: [] });
        share.segments.push(segment);
        share.offsets.push(this.starts[line] + segment[0]);
      }
    }
    return (this.bySource = bySource);
  }
}

const startOfWord = (text: string, offset: number): string | undefined =>
  /^["'`.]?(\w..)/.exec(text.slice(offset, offset + 4))?.[1];

const isInsideWord = (text: string, offset: number): boolean =>
  isWordUnit(text.charCodeAt(offset)) && isWordUnit(text.charCodeAt(offset - 1));

const WORD_UNITS = Array.from({ length: 128 }, (_, unit) =>
  /[\w$]/.test(String.fromCharCode(unit)),
);

const isWordUnit = (unit: number): boolean => unit < 128 && WORD_UNITS[unit];
