/** The Babel twin: as a plugin for Babel, and as functions for callers that parse and print. */
export { destinationsIn, inspect, type InspectInput, type Inspection } from "./analysis/inspect";
export { holdersAround, type Path } from "./analysis/places";
export type { AppliedComment, PolicySource } from "./analysis/policies";
export type { References } from "./analysis/references";
export type { Binding, Reference, Scope } from "./analysis/scopes";
export type { Revision, Site } from "./analysis/sites";
export { overrideKind } from "./comments";
export * from "./facts";
export { type BabelApi, createPlugin, type Steering } from "./host";
export { rewriteFile } from "./rewrite";
export { calleeName, isCall, isMember, mapChildren, unwrap } from "./syntax";
