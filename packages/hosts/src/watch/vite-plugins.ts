/** What `ownkey run` adds to each Vite config of Vitest's. */
import { logToSession } from "../../../core/src";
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
  return isDone ? config : { ...config, plugins: [forVite({}), { name: MARK }, ...plugins] };
}
