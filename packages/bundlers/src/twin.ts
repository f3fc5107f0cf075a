/** What the drivers of the two twins have in common. */
import type { FileOptions } from "./project-options";
import type { SourceMap } from "./source-maps";
import type { SourceType } from "./syntax";

export interface Job {
  source: string;
  filename: string;
  extension: string | undefined;
  sourceType: SourceType;
  options: FileOptions;
  sourceMap: boolean;
}

export interface Output {
  code: string;
  map: Pick<SourceMap, "names" | "mappings"> | undefined;
}

export type Driver = (job: Job) => Output;

/** Every guard names a helper. Printing alone changes the layout, so the texts cannot be compared. */
export function addsGuards({ source }: Job, { code }: Output): boolean {
  const names = (text: string): number => text.match(/_ownkey\d*_/g)?.length ?? 0;
  return names(code) !== names(source);
}
