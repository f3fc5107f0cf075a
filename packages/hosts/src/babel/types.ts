/** The public types of `ownkey/babel`. */
import type { PluginOptions } from "../../../common/src";

export interface BabelOptions extends PluginOptions {
  /** `true` reads the nearest ownkey.config.json, and a path reads that file. */
  config?: boolean | string;
}

export type BabelPlugin = (
  api: object,
  options?: BabelOptions,
  dirname?: string,
) => { name: string; visitor: object };
