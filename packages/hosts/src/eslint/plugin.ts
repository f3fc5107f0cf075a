/** The ESLint plugin: its rules, and the configs that turn them on. */
import { AUDIT_RULES, distFile, manifestOf } from "../../../core/src";
import { commentRule, findingRule } from "./rules";
import type { EslintConfig, EslintPlugin } from "./types";

export function forEslint(): EslintPlugin {
  const { version } = manifestOf(distFile(".."));
  const rules = Object.fromEntries(AUDIT_RULES.map((name) => [name, findingRule(name)]));
  const plugin = {
    meta: { name: "ownkey", version, namespace: "ownkey" },
    rules: { ...rules, comment: commentRule },
  } as unknown as EslintPlugin;

  function config(
    name: string,
    names: string[],
    entry: EslintConfig["rules"][string],
  ): EslintConfig {
    const entries = Object.fromEntries(names.map((rule) => [`ownkey/${rule}`, entry]));
    return {
      name: `ownkey/${name}`,
      plugins: { ownkey: plugin },
      rules: { ...entries, "ownkey/comment": "error" },
    };
  }

  plugin.configs = {
    recommended: config("recommended", ["pollution"], "error"),
    strict: config("strict", AUDIT_RULES, "error"),
    guarded: config("guarded", AUDIT_RULES, ["error", { onlyOpen: true }]),
  };
  return Object.defineProperty(plugin, "default", { value: plugin });
}
