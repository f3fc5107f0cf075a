/** Finds and reads the source map of a built file. Unlike a build, it refuses one that is damaged. */
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { causeOf, exists, isObject, splitMapComment, withoutBom } from "../../../../core/src";
import { decode, type Segment } from "../judge/mapping";

export interface FoundMap {
  /** The file that holds it. */
  file: string;
  /** As the map has them. */
  sources: string[];
  sourcesContent: (string | null)[];
  mappings: Segment[][];
}

export class DamagedMap extends Error {}

/** The map that the file names, or else the one beside it. */
export function findMap(file: string, code: string): FoundMap | undefined {
  const { url } = splitMapComment(code);
  const [, isBase64, data] = /^data:[^,]*?(;base64)?,(.*)$/s.exec(url ?? "") ?? [];
  const holder =
    data === undefined
      ? [pathOf(url, file), `${file}.map`].find((each) => each && exists(each))
      : file;
  if (holder === undefined) return undefined;
  const map: FoundMap = {
    file: holder,
    sources: [],
    sourcesContent: [],
    mappings: [],
  };
  try {
    let json: string;
    if (data === undefined) json = readFileSync(holder, "utf8");
    else json = isBase64 ? Buffer.from(data, "base64").toString() : decodeURIComponent(data);
    addSection(map, JSON.parse(withoutBom(json).replace(/^\)\]\}'.*/, "")), 0, 0);
    return map;
  } catch (error) {
    const cause = error instanceof SyntaxError ? "it is not JSON" : causeOf(error);
    throw new DamagedMap(`The source map is damaged: ${cause}. Build again.`);
  }
}

/** Nothing is fetched, so a map on a server counts only if it also lies beside the file. */
function pathOf(url: string | undefined, file: string): string | undefined {
  try {
    return url && fileURLToPath(new URL(url, pathToFileURL(file)));
  } catch {
    return undefined;
  }
}

function addSection(all: FoundMap, given: unknown, line: number, column: number): void {
  const map = (isObject(given) ? given : {}) as Record<string, unknown>;
  if (map.version !== 3) throw new Error("it is no source map of version 3");
  if (Array.isArray(map.sections)) {
    for (const section of map.sections) {
      const { line: lines, column: columns } = Object(section?.offset);
      if (![lines, columns].every((each) => Number.isInteger(each) && each >= 0 && each < 1e8)) {
        throw new Error("a section has no offset");
      }
      addSection(all, section.map, line + lines, (lines === 0 ? column : 0) + columns);
    }
    return;
  }
  const { sources, mappings, sourceRoot } = map;
  if (!Array.isArray(sources) || typeof mappings !== "string")
    throw new Error('it lacks "sources" or "mappings"');
  if (/[^A-Za-z\d+/,;]/.test(mappings))
    throw new Error('its "mappings" have a character that is not base64');

  const first = all.sources.length;
  const root = typeof sourceRoot === "string" ? sourceRoot.replace(/[^/]$/, "$&/") : "";
  for (const [index, source] of sources.entries()) {
    const content = Object(map.sourcesContent)[index];
    all.sources.push(root + (typeof source === "string" ? source : ""));
    all.sourcesContent.push(typeof content === "string" ? content : null);
  }

  const lines = decode({ mappings });
  // What lies between two sections has no source.
  if (first > 0) lines[0].unshift([0]);
  while (all.mappings.length <= line) all.mappings.push([]);
  for (const [index, segments] of lines.entries()) {
    for (const segment of segments as number[][]) {
      const isValid = segment.length === 1 || (segment[1] in sources && segment[2] >= 0);
      if (!isValid) throw new Error('its "mappings" lead outside its sources');
      if (index === 0) segment[0] += column;
      if (segment.length > 1) segment[1] += first;
    }
    const earlier = all.mappings[line + index];
    if (!earlier?.length) all.mappings[line + index] = segments;
    else for (const segment of segments) earlier.push(segment);
  }
}
