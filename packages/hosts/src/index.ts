/** What the command uses of the hosts. Each file in entries/ loads only its own host. */
export { fillCache } from "./node/cache/fill";
export type { Filled } from "./node/cache/filling-worker";
export { cacheLimit, missingFromCache } from "./node/cache/limit";
export { readCommandLine } from "./node/command-lines";
export { type Evidence, EVIDENCE_VARIABLE } from "./node/evidence";
export { withPreload } from "./node/flags";
export type { Child } from "./node/follow";
