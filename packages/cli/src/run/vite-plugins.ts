/** What `ownkey run` adds to each Vite server of Vitest's. */
import ownkey = require("../../../bundlers/src/vite");

interface VitestContext {
  experimental_defineCacheKeyGenerator?(generator: () => false): void;
  defineCacheKeyGenerator?(generator: () => false): void;
}

/** Vitest's cache on disk knows nothing of our options, so it is neither read nor written. */
const bypassCache = {
  name: "ownkey:run",
  configureVitest(context: VitestContext): void {
    (context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator)?.(
      () => false,
    );
  },
};

/** The mode and the flags reach the plugin through the environment. */
export function withOwnkey(config: { plugins?: unknown[] } = {}): object {
  return { ...config, plugins: [ownkey(), bypassCache, ...(config.plugins ?? [])] };
}
