export { Fingerprinter, type Fingerprint } from "./fingerprint";
export { type Entry, type Finding, LINE_START, REPORT_VERSION, SUPPLIERS } from "./format";
export * from "./session";
export * from "./trial";
export { leftUnguarded, warn } from "./warn";
