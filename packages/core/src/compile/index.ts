export { loadBabelTwin } from "./babel";
export { compile, type Compiled, orLeftAlone, type CompileRequest } from "./compile";
export { compileHostText, readBehind } from "./host-text";
export { commentsOf, parseScripts, sitesOf } from "./sites";
export type { Syntax } from "./syntax";
export { markupOf } from "./components";
export { compilePage, firstSiteInPage, hasInlineCode } from "./page";
export { isVapor } from "./vue-templates";
export { compileVueFile } from "./vue";
