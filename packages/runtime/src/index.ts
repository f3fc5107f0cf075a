// For calling by hand.
export { get, has, set, keys } from "./api";
export { onFinding } from "./findings";
export type { Finding } from "./findings";

// For compiled code. Published output depends on these names and signatures: add, never change.
export { guard, key, contains, required } from "./reads";
export { owns, toKey } from "./rules";
export { writeKey, slot } from "./writes";
export { rest, items, absent } from "./patterns";
export { ownKeys, inheritedKeys, sortKeys, next, reaches } from "./loops";
export { watch, watchIn, watchLoop, watchTurn } from "./watch";
