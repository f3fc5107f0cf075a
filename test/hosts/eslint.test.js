// The ESLint plugin, under ESLint 9 and 10 and the parsers of TypeScript, Vue and Svelte.
const { symlinkSync } = require("node:fs");
const { runInNewContext } = require("node:vm");
const {
  CHECKED_SETTER,
  COUNTER,
  LOOP,
  SETTER,
  setterWith,
} = require("../../packages/cli/test/risky");
const { Project } = require("../support/project");
const { root, testbedPath, testbedRequire } = require("../support/testbed");
const ownkey = require("ownkey/eslint");
const typescript = require("typescript-eslint").parser;

const ESLINTS = { 9: testbedRequire("eslint-9"), 10: require("eslint") };
const HAS = "Object.prototype.hasOwnProperty.call";

const project = new Project({
  "built/ownkey.config.json": {
    exclude: "out.js",
    overrides: [{ files: "report.js", mode: "report" }],
  },
  "broken/ownkey.config.json": { loop: "own" },
  "new/package.json": { engines: { node: ">=20" } },
  "unsafe.js": 'module.exports = (key) => key === "__proto__" || key === "constructor";',
});

describe.each(Object.entries(ESLINTS))("ESLint %s", (_, { RuleTester }) => {
  const tester = new RuleTester({ languageOptions: { sourceType: "commonjs" } });
  const at = (name, code, more) => ({ filename: project.path(name), code, ...more });
  const mended = (output) => [{ messageId: "mend", output }];
  const open = { options: [{ onlyOpen: true }] };

  tester.run("pollution", ownkey.rules.pollution, {
    valid: [
      "a.b = c[0];",
      COUNTER,
      setterWith("// ownkey-accept pollution: the paths are ours"),
      at("a.js", CHECKED_SETTER),
      at("a.js", SETTER, open),
      at("built/a.js", SETTER, open),
    ],
    invalid: [
      at("a.js", setterWith("// ownkey: off"), {
        errors: [{ messageId: "found", line: 5, column: 43, endColumn: 46, suggestions: [] }],
      }),
      at("built/a.js", setterWith("// ownkey: off"), {
        ...open,
        errors: [{ message: /Harmful input: .* leaves it open\.$/ }],
      }),
      ...["out.js", "report.js"].map((name) =>
        at(`built/${name}`, SETTER, { ...open, errors: [{ messageId: "open", suggestions: 1 }] }),
      ),
      at("broken/a.js", SETTER, { ...open, errors: [{ message: /unknown option "loop"/ }] }),
      at("broken/a.js", SETTER, { errors: [{ messageId: "found", suggestions: 1 }] }),
    ],
  });

  tester.run("dictionary", ownkey.rules.dictionary, {
    valid: [LOOP, COUNTER.replace("{}", "Object.create(null)")],
    invalid: [
      at("a.js", COUNTER, {
        errors: [
          { messageId: "found", suggestions: mended(COUNTER.replace("{}", "Object.create(null)")) },
        ],
      }),
    ],
  });

  const loopWith = (test) =>
    LOOP.replace("names.push(key);", `{\n    if (!${test}(object, key)) continue;\n    $&\n  }`);
  tester.run("loop", ownkey.rules.loop, {
    valid: [SETTER, loopWith(HAS), at("built/a.js", LOOP, open)],
    invalid: Object.entries({ "a.js": HAS, "new/a.js": "Object.hasOwn" }).map(([name, test]) =>
      at(name, `\uFEFF${LOOP}`, {
        errors: [
          {
            messageId: "found",
            line: 2,
            column: 3,
            suggestions: mended(`\uFEFF${loopWith(test)}`),
          },
        ],
      }),
    ),
  });

  tester.run("comment", ownkey.rules.comment, {
    valid: [
      "// ownkey is on here\na();",
      'const text = "// ownkey: nonsense";',
      "// ownkey-file: loops=inherited\n// ownkey: off -- why\na[b];",
      "a[b]; // ownkey-accept dictionary: why",
    ],
    invalid: [
      {
        code: "a();\n/* ownkey-file: off */\n// ownkey: loops=all\nf(/* ownkey: off */ b);\n// ownkey-accept loop\nc();",
        errors: [
          { line: 2, column: 1, endColumn: 23, message: /must come before the first statement/ },
          { line: 3, message: /"all"/ },
          { line: 4, column: 3, message: /^An ownkey comment must come directly before/ },
          { line: 5, message: /must give a reason/ },
        ],
      },
    ],
  });
});

describe("the configs", () => {
  const { Linter } = ESLINTS[10];
  const rulesOf = (messages) => messages.map(({ ruleId }) => ruleId.replace("ownkey/", "")).sort();
  const lint = (code, name, ...configs) =>
    new Linter({ cwd: project.dir }).verify(code, configs, project.path(name));
  const ALL = `${SETTER}${COUNTER}${LOOP}// ownkey: off`;

  test.each([
    ["recommended", "a.js", ["comment", "pollution"]],
    ["strict", "a.js", ["comment", "dictionary", "loop", "pollution"]],
    ["guarded", "built/a.js", ["comment"]],
    ["guarded", "built/out.js", ["comment", "dictionary", "loop", "pollution"]],
  ])("%s on %s", (config, name, rules) => {
    expect(rulesOf(lint(ALL, name, ownkey.configs[config]))).toEqual(rules);
  });

  test("the suggestion for pollution removes it, and the finding", () => {
    const [{ suggestions }] = lint(SETTER, "a.js", ownkey.configs.recommended);
    const { range, text } = suggestions[0].fix;
    const mended = SETTER.slice(0, range[0]) + text + SETTER.slice(range[1]);
    const pollutes = (code) =>
      runInNewContext(`var module = {}; ${code}
        try { module.exports({}, "__proto__.x", 1) } catch {} "x" in {}`);
    expect([SETTER, mended].map(pollutes)).toEqual([true, false]);
    expect(lint(mended, "a.js", ownkey.configs.strict)).toEqual([]);
  });

  test("TypeScript is read in any file that its parser is given", () => {
    const typed = SETTER.replace("(object, path,", "(object: any, path: string,");
    const config = { files: ["*.{js,ts,tsx}"], languageOptions: { parser: typescript } };
    for (const name of ["a.ts", "a.tsx", "a.js"])
      expect(rulesOf(lint(typed, name, config, ownkey.configs.strict))).toEqual(["pollution"]);
  });

  test("a file that ownkey cannot parse gets no message", () => {
    const parser = { parseForESLint: () => typescript.parseForESLint("a[b]", { range: true }) };
    const config = { languageOptions: { parser } };
    expect(lint("a[b] ) // ownkey: of", "a.js", config, ownkey.configs.strict)).toEqual([]);
  });
});

describe("in a project", () => {
  const files = {
    "a.js": SETTER,
    "b.vue": `<template><p>é😀</p></template>\n<script setup lang="ts">\n${COUNTER}</script>`,
    "c.svelte": `<script module>let a;</script>\n<script>\n${LOOP}${SETTER}</script>\n<p>{a}</p>`,
  };
  const app = new Project({
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/${name}`, text])),
    "eslint.config.mjs": `import ownkey, { configs } from "ownkey/eslint";
      import svelte from "svelte-eslint-parser";
      import vue from "vue-eslint-parser";
      export default [
        { plugins: { ownkey } },
        configs.strict,
        { files: ["**/*.vue"], languageOptions: { parser: vue } },
        { files: ["**/*.svelte"], languageOptions: { parser: svelte } },
      ];`,
  }).link("ownkey", "eslint-9", "svelte-eslint-parser", "vue-eslint-parser");
  symlinkSync(`${root}/node_modules/eslint`, app.path("node_modules/eslint"), "junction");
  const placeOf = (file, rule, { line, column }) =>
    `${file.replace(/.*[\\/]/, "")}:${line}:${column} ${rule}`;

  test("the rules and the command agree, in Vue and Svelte files too", async () => {
    async function run(...args) {
      const { stdout, stderr } = await app.run(process.execPath, args);
      expect(stderr).toBe("");
      return JSON.parse(stdout);
    }
    const { findings } = await run(
      `${root}/dist/cli/src/index.js`,
      "audit",
      "--format=json",
      "src",
    );
    const expected = findings.map((each) => placeOf(each.file, `ownkey/${each.rule}`, each)).sort();
    expect(expected).toHaveLength(4);
    for (const folder of [testbedPath("eslint-9"), `${root}/node_modules/eslint`]) {
      const results = await run(`${folder}/bin/eslint.js`, "--format=json", "src");
      const places = results.flatMap(({ filePath, messages }) =>
        messages.map((each) => placeOf(filePath, each.ruleId, each)),
      );
      expect(places.sort()).toEqual(expected);
    }
  });

  test("a file with no site loads no parser", async () => {
    const script = `const { Linter } = require(${JSON.stringify(require.resolve("eslint"))});
      const isLoaded = (code) => {
        new Linter().verify(code, require("ownkey/eslint").configs.strict);
        return Object.keys(require.cache).some((file) => /@babel.parser/.test(file));
      };
      console.log(JSON.stringify(["a.b = [c[0]];", "a[b];"].map(isLoaded)));`;
    expect(await app.json(["-e", script])).toEqual([false, true]);
  });

  test("the types of ESLint 9 and 10 accept the plugin and its configs", async () => {
    const use = (name) => `import { defineConfig } from "${name}/config";
      import type { ESLint, Linter } from "${name}";
      import ownkey from "ownkey/eslint";
      ownkey satisfies ESLint.Plugin;
      ownkey.configs.guarded satisfies Linter.Config;
      defineConfig(ownkey.configs.strict, { plugins: { ownkey }, extends: ["ownkey/recommended"] });
      // @ts-expect-error
      ownkey.configs.all;`;
    app.write({ "nine.mts": use("eslint-9"), "ten.mts": use("eslint") });
    const flags = "--noEmit --strict --skipLibCheck --module node20 --lib es2022 nine.mts ten.mts";
    const tsc = testbedPath("typescript/bin/tsc");
    expect(await app.output(process.execPath, [tsc, ...flags.split(" ")])).toBe("");
  });
});
