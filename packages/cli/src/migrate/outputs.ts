/** Finds the sources that have run as the output of a compiler, such as tsc. */
import { basename, sep } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { readMap, splitMapComment } from "../../../core/src";
import { groupBy } from "../group";
import { type Coverage, keyOf, positionFrom } from "../trial/coverage";
import { textOf } from "../trial/roles";
import type { Project } from "./evidence";
import type { Listed } from "./inventory";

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
  const sitesOf = (file: string): Map<string, boolean> =>
    files.get(file) ?? files.set(file, new Map()).get(file) ?? new Map();

  for (const [file, sites] of loaded) {
    const text = roleOf(file) === "dependency" ? "" : textOf(file);
    const { url } = splitMapComment(text);
    const map = url === undefined ? undefined : readMap(url, file);
    if (!map?.sources.some((source) => source !== file && known.has(source))) {
      for (const [key, ran] of sites)
        sitesOf(file).set(key, ran || Boolean(sitesOf(file).get(key)));
      sitesOf(file);
      const source = text && !map && likelySource(file, text, unloaded.get(stemOf(file)) ?? []);
      if (source && (!known.has(file) || !/\.[cm]?js$/.test(source))) unmapped.set(file, source);
      continue;
    }
    map.sources.filter((source) => known.has(source)).forEach(sitesOf);
    // TraceMap would resolve the sources as URLs, so it gets their numbers.
    const traced = new TraceMap({ ...map, sources: map.sources.map((_, index) => String(index)) });
    for (const key of [...sites.keys()].filter((each) => sites.get(each))) {
      const { line, column } = positionFrom(key);
      const at = originalPositionFor(traced, { line, column: column - 1 });
      if (at.source === null) continue;
      files.get(map.sources[Number(at.source)])?.set(keyOf({ ...at, column: at.column + 1 }), true);
    }
  }
  return { files, unmapped };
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
