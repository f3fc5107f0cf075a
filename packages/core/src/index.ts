/**
 * What the hosts and the command share: the config, compiling one file, and the formats that one
 * writes and the other reads. Loading it loads no compiler.
 */
export * from "../../common/src";
export type { BabelApi, Site, Steering } from "../../babel-plugin/src";
export { createAsker } from "./cache/asking";
export { fillCache } from "./cache/fill";
export type { Filled } from "./cache/filling-worker";
export { loadsAsModule } from "./cache/guesses";
export { cacheLimit, missingFromCache } from "./cache/limit";
export {
  DIRECT_MAP,
  loadZlib,
  positionsOf,
  type Prepared,
  type Setup,
  taskFor,
} from "./cache/task";
export { loadThreads } from "./cache/threads";
export { loadBabelTwin } from "./compile/babel";
export { compile, type Compiled, orLeftAlone, type CompileRequest } from "./compile/compile";
export { compileHostText, readBehind } from "./compile/host-text";
export { commentsOf, parseScripts, sitesOf } from "./compile/sites";
export type { Syntax } from "./compile/syntax";
export { markupOf } from "./compile/components";
export { compilePage, firstSiteInPage } from "./compile/page";
export { isVapor } from "./compile/vue-templates";
export { compileVueFile } from "./compile/vue";
export { type Config, CONFIG_NAME, ConfigError, loadConfig } from "./config/config";
export { configFor, configsAbove, optionsFor, requestFor } from "./config/nearest";
export { allConfigs, pluginOptionsOf } from "./config/plugin-options";
export { warnOfIdleOptions } from "./config/warnings";
export { excerptAt, findExcerpt } from "./dependencies/excerpt";
export {
  filesOfPackage,
  folderOfPackage,
  type Installed,
  installedPackages,
  manifestOf,
} from "./dependencies/installed";
export { PINS_NAME, pinsAsStored, type StoredPin } from "./dependencies/pins";
export { folderAround, settingsOfSites } from "./dependencies/sites";
export {
  asUrl,
  checkoutOf,
  findUp,
  foldersUp,
  isInside,
  nativePath,
  portablePath,
  realPathOf,
} from "./files/paths";
export { causeOf, hasCode, modeForCopyOf, writeAtomically } from "./files/write";
export { appendLine, withOpen } from "./files/append";
export { filesUnder } from "./files/walk";
export { hashOf, shortHash } from "./hash";
export {
  BUILD_ID_FILE,
  buildId,
  cacheFolder,
  distFile,
  entryFile,
  isOwnFile,
  partWith,
  runtimeModule,
} from "./installation";
export { HOOK_STATE, type HookState } from "./lazy";
export { Essence, type Fingerprint } from "./report/fingerprint";
export { type Entry, type Finding, LINE_START, REPORT_VERSION, SUPPLIERS } from "./report/format";
export * from "./report/session";
export { leftUnguarded, warn } from "./report/warn";
export { encode, withoutBom } from "./text/decode";
export { parseJson } from "./text/json";
export { readSource, type Source, sourceFrom } from "./text/source";
export {
  chainMaps,
  readMap,
  type SourceMap,
  splitMapComment,
  withInlineMap,
} from "./text/source-maps";
