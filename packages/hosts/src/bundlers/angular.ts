/**
 * Angular's builder takes no plugin from its config. In code it puts one after its own compiler,
 * where it would see no file. So this hands the builder an esbuild that puts ownkey first.
 */
import type { BuildOptions, Plugin } from "esbuild";
import Module from "node:module";
import { forEsbuild } from "./esbuild";

type Start = (options: BuildOptions) => unknown;

const loader = Module as unknown as {
  _load(request: string, parent: { filename?: string } | null, ...rest: unknown[]): unknown;
};

export function joinAngular(): void {
  const load = loader._load;
  loader._load = function (request, parent, ...rest) {
    const exports = load.call(this, request, parent, ...rest);
    const isAngulars =
      request === "esbuild" && /@angular[/\\]build[/\\]/.test(parent?.filename ?? "");
    if (!isAngulars) return exports;
    const { build, context } = exports as Record<string, Start>;
    return { ...(exports as object), build: withOwnkey(build), context: withOwnkey(context) };
  };
}

/** The builder runs esbuild for styles and polyfills too. */
function withOwnkey(start: Start): Start {
  return (options) => {
    const { plugins = [] } = options;
    if (!plugins.some(({ name }) => name === "angular-compiler")) return start(options);
    return start({ ...options, plugins: [forEsbuild({}) as Plugin, ...plugins] });
  };
}
