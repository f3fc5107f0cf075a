/** Gives each bundler's entry the same shape. */
import { checked, type ProjectOptions } from "../../../core/src";
import type { Entry } from "./types";

export function entry<Plugin>(create: (options: ProjectOptions) => Plugin): Entry<Plugin> {
  // Bad options fail where they were written, not later inside the build.
  const ownkey = (options: ProjectOptions = {}): Plugin => create(checked(options, "project"));
  return Object.assign(ownkey, { default: ownkey }) as Entry<Plugin>;
}
