/** What the drivers of the two twins have in common. */
import type { FileOptions } from "./project-options";
import type { SourceMap } from "./source-maps";
import type { SourceType } from "./syntax";

export interface Job {
  source: string;
  filename: string;
  sourceType: SourceType;
  options: FileOptions;
  sourceMap: boolean;
}

export interface Output {
  code: string;
  map: Pick<SourceMap, "names" | "mappings"> | undefined;
}
