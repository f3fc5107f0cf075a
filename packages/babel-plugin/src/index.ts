/** The Babel twin: as a plugin for Babel, and as a function for callers that parse and print. */
export { filterOf } from "./analysis/sites";
export type { AppliedComment, Site } from "./context";
export { type BabelApi, createPlugin, type Steering } from "./host";
export { rewriteFile } from "./rewrite";
