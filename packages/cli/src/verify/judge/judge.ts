/**
 * Says which sites are guarded in code that really runs. The code itself shows which of its loops
 * and lookups have a guard. Its map says whose each one is, and `inspect` whether it needs one.
 */
import type { Config } from "../../../../core/src";
import { problemIn } from "../../failure";
import { doubting, type Verdict } from "../verdict";
import { AccessFinder, readScript, reportsIn, type Script } from "./accesses";
import { Hearing } from "./hearing";
import { Helpers, Offers } from "./helpers";
import { decode, type DecodedMap, Mapping } from "./mapping";
import { outlineAround } from "./orphans";
import { Sources } from "./sources";

export interface Built {
  /** Absolute. */
  file: string;
  code: string;
  /** Without it, the code has the lines of `file` as that is on disk. */
  map?: DecodedMap;
}

const MISFIT =
  "The source map does not fit the code: the file was changed after the build, or the map is another file's. Build again.";

export class Judge {
  private readonly offers = new Offers();
  private readonly helpers: Helpers;
  readonly sources: Sources;
  private last: { code: string; script: Script } | undefined;

  constructor(config: Config, { hasGlobalHelpers = false } = {}) {
    this.helpers = new Helpers(this.offers, hasGlobalHelpers);
    this.sources = new Sources(config);
  }

  /** Learns which helpers a chunk offers to the others. Throws for a syntax error. */
  read({ file, code }: Built): Script {
    if (this.last?.code !== code) {
      this.last = undefined;
      this.last = { code, script: readScript(code, file, this.offers) };
    }
    return this.last.script;
  }

  /** For code without a map. Nothing if it has a site that only a map can trace. */
  withoutMap(built: Built): Verdict | undefined {
    const script = this.read(built);
    const sites = new AccessFinder(this.helpers)
      .find(script)
      .filter(({ state }) => state !== "numeric" && state !== "hint");
    // webpack writes no map for a chunk that has nothing but such exports.
    const areFound =
      reportsIn(script).length === 0 && sites.every(({ node }) => outlineAround(node));
    return areFound ? this.script({ ...built, map: { sources: [], mappings: [] } }) : undefined;
  }

  script(built: Built): Verdict {
    const { file, code, map = lineByLine(built) } = built;
    this.sources.limitMemory();
    const sources = map.sources.map((name, index) =>
      this.sources.get(name, map.sourcesContent?.[index] ?? undefined),
    );
    const mapping = new Mapping(code, decode(map), (index) => sources[index].text);
    if (!mapping.fitsCode()) return doubting(file, MISFIT);
    try {
      const script = this.read(built);
      const hearing = new Hearing(
        { file, code, hasMap: !!built.map, script, mapping, sources },
        this.sources,
      );
      return hearing.verdictOn(new AccessFinder(this.helpers));
    } catch (error) {
      return doubting(file, problemIn(file, error));
    }
  }
}

function lineByLine({ file, code }: Built): DecodedMap {
  return { sources: [file], mappings: code.split("\n").map((_, line) => [[0, 0, line, 0]]) };
}
