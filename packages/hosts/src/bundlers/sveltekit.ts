/** SvelteKit fills its page template itself, so no Vite plugin can change the scripts in it. */
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Guard } from "./guard";
import { warnOfPageScripts } from "./modules";
import type { OtherPlugin } from "./rollup-hooks";

interface Options {
  files?: { appTemplate?: string };
  /** Where SvelteKit 2 has the same. */
  kit?: Options;
}

export function svelteKitIn(plugins: readonly OtherPlugin[]): OtherPlugin | undefined {
  return plugins.find(({ name }) => name === "vite-plugin-sveltekit-setup");
}

export function warnOfAppTemplate(guard: Guard, { api }: OtherPlugin, root: string): void {
  const options = (api as { options?: Options } | undefined)?.options;
  const template = resolve(root, (options?.kit ?? options)?.files?.appTemplate ?? "src/app.html");
  const request = existsSync(template) && guard.requestFor(template);
  if (request) warnOfPageScripts(readFileSync(template, "utf8"), request);
}
