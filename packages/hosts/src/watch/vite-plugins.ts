/** What `ownkey run` adds to each Vite config of Vitest's. */
import { isComponent, isServingEdits, logToSession, serve } from "../../../core/src";
import { forVite } from "../bundlers/vite";

const MARK = "ownkey:run";

interface ViteConfig {
  plugins?: unknown[];
}

/** The mode and the flags reach the plugin through the environment. */
export function withOwnkey(config: ViteConfig = {}): ViteConfig {
  logToSession({ kind: "joined", runner: "Vitest" });
  const { plugins = [] } = config;
  // Vitest 5 resolves a config first, and then starts a server with the result.
  const isDone = plugins.some((plugin) => (plugin as { name?: string } | null)?.name === MARK);
  return isDone ? config : { ...config, plugins: [forVite({}), forTrial(), ...plugins] };
}

/** ownkey's own plugin sees a Svelte or Astro file only once it is compiled, too late for a trial's edits. */
function forTrial(): object {
  function handler(code: string, id: string): object | undefined {
    const text = isComponent(id) && !id.endsWith(".vue") ? serve(code, id) : code;
    return text === code ? undefined : { code: text, map: null };
  }
  return {
    name: MARK,
    enforce: "pre",
    transform: isServingEdits ? { order: "pre", handler } : undefined,
  };
}
