/** Follows a site in a generated file to its source, where a pin survives the next build. */
import { originalPositionFor, LEAST_UPPER_BOUND, TraceMap } from "@jridgewell/trace-mapping";
import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import {
  Fingerprinter,
  type InspectedSite as Site,
  LINE_BREAK,
  mayHaveOverrides,
  packageOf,
  type Position,
  readMap,
  splitMapComment,
} from "../../../core/src";
import type { Project } from "../project/project";
import { complain, shown } from "../terminal";
import type { SourceFile, SourceFiles } from "./files";
import type { Place } from "./needs";

/** TraceMap would resolve the sources as URLs, so it gets their numbers. */
type NumberedMap = TraceMap & { paths: string[] };

export class Origins {
  readonly #maps = new Map<SourceFile, NumberedMap | undefined>();

  constructor(
    private readonly files: SourceFiles,
    private readonly project: Project,
  ) {}

  isGenerated(file: SourceFile): boolean {
    return this.#mapOf(file) !== undefined;
  }

  /** For a file that gets comments. */
  warnIfGenerated(file: SourceFile): void {
    if (!this.isGenerated(file)) return;
    complain(
      `${shown(file.filename)} is generated, and its source map does not lead to these sites in this ` +
        "project. The next build undoes the comments, so copy them into its source.",
    );
  }

  /** The same site as its author wrote it. That is this one, unless the file's map leads on. */
  of({ file, site }: Place, passed: readonly SourceFile[] = []): Place {
    // A dependency is never built again, so its pins are for the file that runs.
    const earlier = packageOf(file.filename, process.cwd()) ? undefined : this.#step(file, site);
    const isNew = earlier && earlier.file !== file && !passed.includes(earlier.file);
    return isNew ? this.of(earlier, [...passed, file]) : { file, site };
  }

  #mapOf(file: SourceFile): NumberedMap | undefined {
    if (!this.#maps.has(file)) {
      const { url } = splitMapComment(file.source.text);
      const map = url === undefined ? undefined : readMap(url, file.filename);
      const numbered = map && { ...map, sources: map.sources.map((_, index) => String(index)) };
      this.#maps.set(
        file,
        numbered && Object.assign(new TraceMap(numbered), { paths: map.sources }),
      );
    }
    return this.#maps.get(file);
  }

  #step(file: SourceFile, site: Site): Place | undefined {
    const map = this.#mapOf(file);
    if (!map) return undefined;
    const needle = { line: site.line, column: site.column - 1 };
    const before = originalPositionFor(map, needle);
    const found =
      before.source === null
        ? originalPositionFor(map, { ...needle, bias: LEAST_UPPER_BOUND })
        : before;
    const path = found.source === null ? "" : map.paths[Number(found.source)];
    if (found.line === null || !isAbsolute(path) || !existsSync(path) || !this.project.holds(path))
      return undefined;

    const source = this.files.open(path);
    const built = map.sourcesContent?.[Number(found.source)] ?? undefined;
    const traced = { line: found.line, column: found.column + 1 };
    const original = siteAt(source, built, traced, site);
    return original && { file: source, site: original };
  }
}

/** `position` is in the text that the generated file was built from, which may lack later pins. */
function siteAt(
  { source, sites }: SourceFile,
  built: string | undefined,
  position: Position,
  { construct }: Site,
): Site | undefined {
  const now = new Fingerprinter(source.text);
  const alike = sites.filter((site) => site.construct === construct);
  // A map without the text does not say whether the pins were there, so both are tried.
  const isPin = (line: string): boolean => /^\s*\/\//.test(line) && mayHaveOverrides(line);
  const unpinned = source.text.split(LINE_BREAK).filter((line) => !isPin(line));
  for (const text of built === undefined ? [source.text, unpinned.join("\n")] : [built]) {
    const then = new Fingerprinter(text);
    const print = then.fingerprint(position);
    if (!print || !now.isSameFile(print)) continue;
    // Some maps mark only the start of each line or statement. Then the line must have one such site.
    const { length } = text.split(LINE_BREAK)[position.line - 1];
    const end = then.offsetOf({ line: position.line, column: length + 1 });
    const inLine = alike.filter(
      (site) => print.offset <= now.offsetOf(site) && now.offsetOf(site) < end,
    );
    if (inLine.length === 1 || (inLine[0] && now.offsetOf(inLine[0]) === print.offset))
      return inLine[0];
  }
  return undefined;
}
