/** The public types. They name none of ESLint's own, since it may not be installed. */

export type RuleName = "pollution" | "dictionary" | "loop" | "comment";

export interface EslintRule {
  meta: object;
  create(context: unknown): Record<string, (node: unknown) => void>;
}

export interface EslintConfig {
  name: string;
  plugins: { ownkey: EslintPlugin };
  rules: Record<string, "error" | ["error", { onlyOpen: boolean }]>;
}

export interface EslintPlugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<RuleName, EslintRule>;
  configs: Record<"recommended" | "strict" | "guarded", EslintConfig>;
  /** The same object, for `require("ownkey/eslint").default`. */
  default: EslintPlugin;
}
