export { isOverride, loadBabelTwin } from "./babel";
export { compile, type Compiled, orLeftAlone, type CompileRequest } from "./compile";
export { compareWithDisk, compileHostText } from "./host-text";
export {
  commentsIn,
  inspect,
  type InspectedSite,
  type Inspection,
  type InspectRequest,
  parseScripts,
  type Script,
} from "./inspect";
export { mayHaveOverrides, policiesFor, type SetBy } from "./policy";
export { sentByOthers } from "./sent/sent";
export { loadTypes, type Syntax } from "./syntax";
export { markupOf } from "./components";
export { compilePage, firstSiteInPage, hasInlineCode } from "./page";
export { isVapor } from "./vue-templates";
export { compileVueFile } from "./vue";
