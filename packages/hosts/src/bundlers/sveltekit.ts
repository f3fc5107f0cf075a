/** SvelteKit fills its page template itself, so no Vite plugin can change the scripts in it. */
import { resolve } from "node:path";
import type { OtherPlugin } from "./rollup-hooks";

interface Options {
  files?: { appTemplate?: string };
  /** Where SvelteKit 2 has the same. */
  kit?: Options;
}

export function svelteKitIn(plugins: readonly OtherPlugin[]): OtherPlugin | undefined {
  return plugins.find(({ name }) => name === "vite-plugin-sveltekit-setup");
}

export function appTemplateOf({ api }: OtherPlugin, root: string): string {
  const options = (api as { options?: Options } | undefined)?.options;
  return resolve(root, (options?.kit ?? options)?.files?.appTemplate ?? "src/app.html");
}
