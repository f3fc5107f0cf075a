/** What the drivers of the two twins take and give. */
import type { InspectInput } from "../../../babel-plugin/src";
import type { Loader, Outcome } from "../../../common/src";
import type { SourceMap } from "../text/source-maps";
import type { Policies } from "./policy";
import type { Syntax } from "./syntax";

/** Gives each site its policy and position. No comment or pin in the text counts then. */
export type Revise = NonNullable<InspectInput["revise"]>;

export interface Job extends Syntax, Policies {
  source: string;
  /** Only the Babel twin takes these two. */
  revise?: Revise;
  sent?: InspectInput["sent"];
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
