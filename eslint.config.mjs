import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  // A fixture is data: it holds the very mistakes that a linter forbids.
  globalIgnores(["dist", "**/target", "fixtures/*/*/"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: ["**/*.test.js", "**/test/**"], languageOptions: { globals: globals.jest } },
  {
    files: ["**/*.{ts,mts,cts}"],
    extends: [typescript.configs.strict],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-require-imports": ["error", { allowAsImport: true }],
    },
  },
  {
    // The helpers are ES5, and the SWC twin tells their variables apart by name.
    files: ["packages/runtime/src/**"],
    rules: {
      "no-var": "off",
      "prefer-rest-params": "off",
      "no-shadow": "error",
      // ES5 has no `catch` without a binding.
      "@typescript-eslint/no-unused-vars": ["error", { caughtErrorsIgnorePattern: "^_" }],
    },
  },
);
