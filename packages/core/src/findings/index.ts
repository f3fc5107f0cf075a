/** An audit as the command and the ESLint rules both use it: with files, comments and the config. */
export { assess, type Assessed, COVER_TEXTS, isOpen } from "./assess";
export { engineHasOwn } from "./engines";
export { importedBy, resolveRelative } from "./imports";
export { endOfSite } from "./places";
export { isPage, type Reading, readingOf } from "./reading";
export { AUDIT_RULES, paragraphOf, RULE_TEXTS } from "./rules";
