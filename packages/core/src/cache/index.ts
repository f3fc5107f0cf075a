export { createAsker } from "./asking";
export { fillCache } from "./fill";
export type { Filled } from "./filling-worker";
export { loadsAsModule } from "./guesses";
export { cacheLimit, missingFromCache } from "./limit";
export { DIRECT_MAP, loadZlib, positionsOf, type Prepared, type Setup, taskFor } from "./task";
export { loadThreads } from "./threads";
