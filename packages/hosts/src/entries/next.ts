/** `ownkey/next` */
import type { ProjectOptions } from "../../../common/src";
import { forNext } from "../next/plugin";

/**
 * Adds ownkey to a config of Next.js. It gives back the kind of thing that it was given: an object,
 * a promise of one, or a function that returns either. `options` replace those of ownkey.config.json.
 */
export function withOwnkey<Given extends object>(
  config?: Given,
  options: ProjectOptions = {},
): Given {
  return forNext(config, options) as Given;
}
