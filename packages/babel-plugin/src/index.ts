/** The Babel twin: as a plugin for Babel, and as a function for callers that parse and print. */
export type { Site } from "./context";
export { type BabelApi, createPlugin } from "./host";
export { rewriteFile } from "./rewrite";
