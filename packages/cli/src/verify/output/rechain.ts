/**
 * Turbopack's maps for the server end at what ownkey's loader gave it. Where that text can be made
 * again from the file on disk, this leads them on, so that a site has one position in all outputs.
 */
import {
  compile,
  type Config,
  exists,
  loadTracing,
  readSource,
  requestFor,
} from "../../../../core/src";
import { decode, type Segment } from "../judge/mapping";
import type { FoundMap } from "./maps";

interface Link {
  original: string;
  mappings: Segment[][];
}

export class Rechainer {
  /** By the guarded text. */
  private readonly links = new Map<string, Link | undefined>();

  constructor(private readonly config: Config) {}

  /** Changes `map`, whose sources are these files. */
  leadOn(map: FoundMap, files: readonly string[]): void {
    const { TraceMap, traceSegment } = loadTracing();
    const traces = map.sourcesContent.map((content, index) => {
      if (!content?.includes("_ownkey")) return undefined;
      if (!this.links.has(content)) this.links.set(content, this.linkFor(files[index], content));
      const link = this.links.get(content);
      if (!link) return undefined;
      map.sourcesContent[index] = link.original;
      return new TraceMap({
        version: 3,
        sources: [""],
        names: [],
        mappings: link.mappings as never,
      });
    });
    if (!traces.some(Boolean)) return;
    map.mappings = map.mappings.map((segments) =>
      segments.map((segment) => {
        const [column, source, ...place] = segment;
        const trace = traces[source];
        if (!trace) return segment;
        const found = traceSegment(trace, place[0], place[1]);
        return found && found.length !== 1 ? [column, source, found[2], found[3]] : [column];
      }),
    );
  }

  private linkFor(file: string, content: string): Link | undefined {
    const request = exists(file) ? requestFor(this.config, file) : undefined;
    if (!request) return undefined;
    try {
      const original = readSource(file).text;
      const options = { helpers: "import" as const, ...request.options };
      const { code, map } = compile(original, {
        ...request,
        options,
        scriptLoader: "require",
        sourceMap: "own",
      });
      return map && code.trim() === content.trim()
        ? { original, mappings: decode(map) }
        : undefined;
    } catch {
      // The text in the map is then judged as it is.
      return undefined;
    }
  }
}
