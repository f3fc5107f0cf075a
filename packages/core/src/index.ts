/**
 * What the hosts and the command share: the config, compiling one file, and the formats that one
 * writes and the other reads. Loading it loads no compiler.
 */
export * from "../../common/src";
export type { BabelApi, Site, Steering } from "../../babel-plugin/src";
export * from "./audit";
export * from "./compile";
export * from "./config";
export * from "./dependencies";
export * from "./files";
export * from "./findings";
export { checksumOf, hashOf, shortHash } from "./hash";
export {
  BUILD_ID_FILE,
  buildId,
  cacheFolder,
  distFile,
  entryFile,
  isOwnFile,
  loadOs,
  partWith,
  runtimeModule,
  userCacheFolder,
} from "./installation";
export * from "./inheritance";
export { HOOK_STATE, type HookState, hookState, lazy, loadThreads, resolveOwn } from "./lazy";
export * from "./mend";
export * from "./report";
export * from "./text";
