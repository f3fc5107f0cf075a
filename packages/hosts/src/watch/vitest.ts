/** Vitest transforms through Vite, past Node's hook. This adds `ownkey/vite` to the servers that it starts. */
import Module from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { logToSession } from "../../../core/src";
import { hasSynchronousHooks } from "../node/install";

interface Resolved {
  url: string;
  format?: string | null;
}

type Resolve<Result> = (specifier: string, context: { parentURL?: string }) => Result;

export function joinVitest(): void {
  if (!hasSynchronousHooks(process.versions.node)) {
    Module.register(pathToFileURL(__filename));
    return;
  }
  (Module as unknown as { registerHooks(hooks: object): void }).registerHooks({ resolve });
}

/** Node's `resolve` hook, in its synchronous and its asynchronous form. */
export function resolve(
  specifier: string,
  context: { parentURL?: string },
  next: Resolve<Resolved | Promise<Resolved>>,
): Resolved | Promise<Resolved> {
  const resolved = next(specifier, context);
  const isVitests = /\/vitest\/dist\/(chunks|vendor)\//.test(context.parentURL ?? "");
  if (specifier !== "vite" || !isVitests) return resolved;
  logToSession({ kind: "expected", runner: "Vitest" });
  return resolved instanceof Promise ? resolved.then(standIn) : standIn(resolved);
}

/** A module like Vite's own, whose configs all get our plugin. */
function standIn({ url }: Resolved): Resolved {
  const vite = JSON.stringify(url);
  const plugins = JSON.stringify(pathToFileURL(join(__dirname, "vite-plugins.js")));
  const source = `
    import * as vite from ${vite};
    import { withOwnkey } from ${plugins};
    export * from ${vite};
    export const createServer = (config, ...rest) => vite.createServer(withOwnkey(config), ...rest);
    export const resolveConfig = (config, ...rest) => vite.resolveConfig(withOwnkey(config), ...rest);`;
  return { url: `data:text/javascript,${encodeURIComponent(source)}`, format: "module" };
}
