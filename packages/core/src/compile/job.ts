/** What the drivers of the two twins take and give. */
import type { FileOptions, Loader, Outcome, Pin, SiteSettings } from "../../../common/src";
import type { SourceMap } from "../text/source-maps";
import type { Syntax } from "./syntax";

export interface Job extends Syntax {
  source: string;
  options: FileOptions;
  sites: readonly SiteSettings[];
  /** Only the Babel twin takes these. */
  pins: readonly Pin[];
  scriptLoader: Loader | undefined;
  sourceMap: boolean;
  keepsLines?: boolean;
}

export interface Output {
  code: string;
  map: Pick<SourceMap, "names" | "mappings"> | undefined;
  outcome: Outcome;
}

/** Gives nothing if the file has nothing to guard. */
export type Driver = (job: Job) => Output | undefined;
