/**
 * Angular's builder takes no plugin from its config. In code it puts one after its own compiler,
 * where it would see no file. So this hands the builder an esbuild that puts ownkey first.
 * Its dev server leaves packages to Vite's pre-bundling, so it gets such a Vite too.
 */
import type { Plugin } from "esbuild";
import Module from "node:module";
import { esbuildPlugin } from "./esbuild";
import { Guard } from "./guard";
import { forPreBundling } from "./vite";

type Start = (options: { plugins?: Plugin[] }) => unknown;

const loader = Module as unknown as {
  _load(request: string, parent: { filename?: string } | null, ...rest: unknown[]): unknown;
};

let isDevServer = false;

export function joinAngular(): void {
  const load = loader._load;
  loader._load = function (request, parent, ...rest) {
    const exports = load.call(this, request, parent, ...rest) as Record<string, Start>;
    const from = parent?.filename ?? "";
    if (!/@angular[/\\]build[/\\]/.test(from)) return exports;
    if (request === "esbuild") {
      return { ...exports, build: withOwnkey(exports.build), context: withOwnkey(exports.context) };
    }
    if (request !== "vite" || !from.includes("dev-server")) return exports;
    isDevServer = true;
    const createServer: Start = ({ plugins = [], ...config }) =>
      exports.createServer({ ...config, plugins: [...plugins, forPreBundling() as Plugin] });
    return { ...exports, createServer };
  };
}

/** The builder runs esbuild for styles and polyfills too. */
function withOwnkey(start: Start): Start {
  return (options) => {
    const { plugins = [] } = options;
    if (!plugins.some(({ name }) => name === "angular-compiler")) return start(options);
    const ownkey = esbuildPlugin("ownkey", (cwd) => new Guard(cwd, {}), { isPartial: isDevServer });
    return start({ ...options, plugins: [ownkey as Plugin, ...plugins] });
  };
}
