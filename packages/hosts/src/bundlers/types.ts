/** The public types. They name no bundler's own, so they fit whichever release a project has. */
import type { ProjectOptions } from "../../../common/src";

export interface RollupLikePlugin {
  name: string;
}

export interface WebpackLikePlugin {
  apply(compiler: object): void;
}

export interface EsbuildPlugin {
  name: string;
  setup(build: object): void | Promise<void>;
}

export interface Entry<Plugin> {
  (options?: ProjectOptions): Plugin;
  /** The same function, for `require("ownkey/...").default`. */
  default: Entry<Plugin>;
}
