/** What the Babel twin and core both need. Nothing here reads a file or loads a dependency. */
export * from "./driver";
export * from "./errors";
export * from "./globs";
export * from "./languages";
export * from "./options";
export * from "./packages";
export * from "./selection";
export * from "./text";
export * from "./validation";
