import { readdirSync } from "node:fs";
import { join, parse } from "node:path";
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import typescript from "typescript-eslint";

/** For each package, those that it may import. */
const BELOW = {
  cli: ["hosts", "core"],
  hosts: ["core", "common"],
  core: ["babel-plugin", "common"],
  "babel-plugin": ["common"],
  common: [],
  runtime: [],
};

/** A package is entered only through its index.ts, and only from above. */
const layers = Object.entries(BELOW).map(([name, below]) => ({
  target: `packages/${name}/src`,
  from: "packages",
  except: [`./${name}/src`, ...below.map((other) => `./${other}/src/index.ts`)],
  message: `${name} may import only the index.ts of: ${below.join(", ") || "no other package"}.`,
}));

const CLI = "packages/cli/src";
const COMMANDS = readdirSync(join(import.meta.dirname, CLI, "commands")).map(
  (file) => parse(file).name,
);

/** A command is its file in commands/ and the folder of its name. Only index.ts knows of any other. */
const commands = COMMANDS.map((name) => {
  const own = [`commands/${name}.ts`, name];
  const others = [
    ...COMMANDS.map((each) => `commands/${each}.ts`),
    ...readdirSync(join(import.meta.dirname, CLI)),
  ].filter((path) => ![...own, "commands", "index.ts"].includes(path));
  return {
    target: others.map((path) => `${CLI}/${path}`),
    from: own.map((path) => `${CLI}/${path}`),
    message: `Only the ${name} command may import this. Move what is shared out of it.`,
  };
});

export default defineConfig(
  // A fixture is data: it holds the very mistakes that a linter forbids.
  globalIgnores(["dist", "**/target", "fixtures/*/*/", "test/testbed/*/projects"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  {
    files: ["**/*.test.js", "**/test/**", "fixtures/harness/suite.js"],
    languageOptions: { globals: globals.jest },
  },
  {
    files: ["**/*.{ts,mts,cts}"],
    extends: [typescript.configs.strict],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-require-imports": ["error", { allowAsImport: true }],
    },
  },
  {
    files: ["packages/*/src/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts", ".js"] })],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": [
        "error",
        { basePath: import.meta.dirname, zones: [...layers, ...commands] },
      ],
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
