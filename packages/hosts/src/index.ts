/** ownkey for each host. The files in entries/ give these their public names. */
export { forBabel } from "./babel/plugin";
export { forBun, guardThisProcess } from "./bun/plugin";
export { joinAngular } from "./bundlers/angular";
export { entry } from "./bundlers/entry";
export { forEsbuild } from "./bundlers/esbuild";
export { forRollup } from "./bundlers/rollup";
export { forVite } from "./bundlers/vite";
export { hookDependencies } from "./bundlers/vite-server";
export { forWebpack } from "./bundlers/webpack";
export { fillCache } from "./node/cache/fill";
export type { Filled } from "./node/cache/filling-worker";
export { cacheLimit, missingFromCache } from "./node/cache/limit";
export { installHook } from "./node/install";
export { watchThisProcess } from "./watch/watch";
