/** Finds the sources that have run as the output of a compiler, such as tsc. */
import { basename, sep } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { readMap, type SourceMap, splitMapComment } from "../../../core/src";
import { groupBy } from "../group";
import { type Coverage, keyOf, positionFrom } from "../trial/coverage";
import { textOf } from "../trial/roles";
import type { Listed, Project } from "./inventory";

export interface Sources {
  /** As in `Coverage`, but a file with a source map has made way for its sources. */
  files: Coverage["files"];
  /** By output that has no source map, the source that it seems to be built from. */
  unmapped: Map<string, string>;
}

export function traceToSources({ files: loaded }: Coverage, { own, roleOf }: Project): Sources {
  const { files, unmapped }: Sources = { files: new Map(), unmapped: new Map() };
  const known = new Set(own.map(({ file }) => file));
  const unloaded = groupBy(
    own.filter(({ file }) => !loaded.has(file)),
    ({ file }) => stemOf(file),
  );

  for (const [file, sites] of loaded) {
    const text = roleOf(file) === "dependency" ? "" : textOf(file);
    const { url } = splitMapComment(text);
    const map = url === undefined ? undefined : readMap(url, file);
    const traced = map ? [...ranIn(map, sites)].filter(([source]) => known.has(source)) : [];
    // One source may have run in several forms.
    for (const [source, seen] of traced.length > 0 ? traced : [[file, sites] as const]) {
      const ranBefore = [...(files.get(source) ?? [])].filter(([, ran]) => ran);
      files.set(source, new Map([...seen, ...ranBefore]));
    }
    const source = text && !map && likelySource(file, text, unloaded.get(stemOf(file)) ?? []);
    // A file of the project's own is no output, unless its namesake needs a compiler.
    if (source && (!known.has(file) || !/\.[cm]?js$/.test(source))) unmapped.set(file, source);
  }
  return { files, unmapped };
}

/** For each source of the map, the places whose sites ran. */
function ranIn(map: SourceMap, sites: ReadonlyMap<string, boolean>): Coverage["files"] {
  const found = map.sources.map(() => new Map<string, boolean>());
  // TraceMap would resolve the sources as URLs, so it gets their numbers.
  const traced = new TraceMap({ ...map, sources: map.sources.map((_, index) => String(index)) });
  for (const [key] of [...sites].filter(([, ran]) => ran)) {
    const { line, column } = positionFrom(key);
    const at = originalPositionFor(traced, { line, column: column - 1 });
    if (at.source) found[Number(at.source)].set(keyOf({ ...at, column: at.column + 1 }), true);
  }
  return new Map(map.sources.map((source, index) => [source, found[index]]));
}

const stemOf = (file: string): string => basename(file).replace(/\.\w+$/, "");

/** Of the files of the output's name, that whose path ends most alike, if the output has its keys. */
function likelySource(
  output: string,
  text: string,
  namesakes: readonly Listed[],
): string | undefined {
  const ours = output.split(sep);
  const likeness = ({ file }: Listed): number => {
    const theirs = file.split(sep);
    const shared = (a: string[], b: string[]): number => a.findIndex((name, i) => name !== b[i]);
    return shared(ours, theirs) + shared(ours.toReversed().slice(1), theirs.toReversed().slice(1));
  };
  const [best] = namesakes.toSorted((a, b) => likeness(b) - likeness(a));
  const words = new Set(best && text.match(/[\w$]*/g));
  return best?.keys.length && best.keys.every((key) => words.has(key)) ? best.file : undefined;
}
