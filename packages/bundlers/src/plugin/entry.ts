/** Gives each bundler's entry the same shape. */
import { checkedOptions } from "../config";
import type { ProjectOptions } from "../project-options";
import type { Entry } from "./types";

export function entry<Plugin>(create: (options: ProjectOptions) => Plugin): Entry<Plugin> {
  // Bad options fail where they were written, not later inside the build.
  const ownkey = (options: ProjectOptions = {}): Plugin => create(checkedOptions(options));
  return Object.assign(ownkey, { default: ownkey }) as Entry<Plugin>;
}
