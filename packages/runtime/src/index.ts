// Each group gets a file that also exports the groups above it. A bundler keeps all that a required
// module exports, so the bundler plugins give a CommonJS file the first that has what it needs.
// Published output depends on these names and signatures: add, never change.

// common: for most enforced code
export { at, atTurn, on, into, isIn, once } from "./lookups";
export { method, assignOwn } from "./methods";
export { owns } from "./rules";
export { keysOf } from "./loops";

// guards: for all enforced code
export { atOwn, onOwn, intoOwn, atMinimal, onMinimal, intoMinimal, when } from "./lookups";
export { ref, refIn, refInto, pass } from "./refs";
export { traps } from "./traps";
export { toKey } from "./rules";
export { rest, items, absent } from "./patterns";
export { ownSnapshot, inheritedSnapshot, sortKeys, reaches } from "./loops";

// current: for calling by hand, and for code in report mode
export { get, has, set, keys } from "./api";
export { near, nearIn, nearOnce } from "./portable";
export { watchRefInto } from "./watch";
export { onBlocked } from "./blocked";
export type { Blocked } from "./blocked";
export { onFinding } from "./findings";
export type { Finding } from "./findings";
export { watchAt, watchOn, watchIsIn, watchMethod, watchAssignOwn } from "./watch";
export { watchRef, watchRefIn, watchEntry, watchOrder, watchKey, watchFilter } from "./watch";

// v1: for code that ownkey 0.1 compiled
export { guard, key, contains, required, writeKey, slot, ownKeys, inheritedKeys, next } from "./v1";
export { watch, watchIn, watchLoop, watchTurn } from "./v1";
