/** The hooks for `import` on a Node that runs them in a thread of their own. */
import type { Config } from "../../../core/src";
import { createTransform, type Loaded, type Transform, transformLoaded } from "./transform";

let transform: Transform;

export function initialize(config: Config): void {
  transform = createTransform(config);
}

export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<Loaded>,
): Promise<Loaded> {
  return transformLoaded(transform, url, await next(url, context));
}
