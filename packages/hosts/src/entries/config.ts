/** `ownkey/config` */
import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Options, PluginOptions } from "../../../common/src";
import { loadConfig, pluginOptionsOf, warnOfIdleOptions } from "../../../core/src";
import { fitToHost } from "../reach/swc";

export interface LoadOptions extends Options {
  /** The folder in which the search for ownkey.config.json starts. The default is the current one. */
  cwd?: string;
  /** The config file to read, in place of the search. */
  config?: string;
}

/**
 * The project's ownkey.config.json as plain JSON that `ownkey/swc` and `ownkey/babel` accept.
 * Options given here replace the file's. A string is short for `cwd` or `config`.
 */
export function loadOptions(given: LoadOptions | string = {}): PluginOptions {
  const { cwd = ".", config, ...options } = typeof given === "string" ? fromPath(given) : given;
  const named = config === undefined ? undefined : resolve(cwd, config);
  const main = warnOfIdleOptions(loadConfig(cwd, options, named));
  return { ...pluginOptionsOf(main), ...fitToHost(main) };
}

function fromPath(path: string): LoadOptions {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? { cwd: path } : { cwd: dirname(path), config: resolve(path) };
}
