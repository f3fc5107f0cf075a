// Each host runs the mends that `fix` tries out, while the file on disk stays the user's.
const { Project } = require("../support/project");
const { bunBinary, nodeBinary, testbedPath, toolchainPath } = require("../support/testbed");

const COMMAND = `node_modules/ownkey/${require("ownkey/package.json").bin.ownkey}`;
const node = process.execPath;
const HAS = "(o, key) => key in o;\n";
/** It fails until the site is mended, and if the mend is ever on disk. */
const check = (fs) =>
  `if (has({}, "valueOf") || /hasOwn/.test(${fs}.readFileSync(process.env.LIBRARY, "utf8"))) throw new Error("no");`;
const REQUIRES = `const has = require("./lib"); ${check('require("fs")')}`;
const imports = (name) => `import fs from "node:fs"; import has from "./${name}"; ${check("fs")}`;

const SCRIPT = { "lib.js": `module.exports = ${HAS}`, "t.js": REQUIRES };
const MODULE = { "lib.mjs": `export default ${HAS}`, "t.mjs": imports("lib.mjs") };
const TYPED = {
  "lib.ts": `export default ${HAS.replace("o, key", "o: object, key: string")}`,
  "t.ts": imports("lib"),
};
const asTest = (code) => `${code}; test("a", () => {});`;
const built = (code) => ({ "ownkey.config.json": { exclude: "dist" }, "build.js": code });
const webpack = (config) =>
  built(`require("webpack")({ mode: "none", target: "node", ${config}, plugins: [require("ownkey/webpack")()] },
    () => require("./dist/main.js"));`);

const HOSTS = {
  "require on Node 24": [SCRIPT, () => [nodeBinary(24), "t.js"]],
  "import on this Node": [MODULE, () => [node, "t.mjs"]],
  "import on Node 24": [MODULE, () => [nodeBinary(24), "t.mjs"]],
  Bun: [TYPED, () => [bunBinary, "t.ts"]],
  tsx: [TYPED, () => [nodeBinary(24), testbedPath("tsx/dist/cli.mjs"), "t.ts"]],
  "@babel/register": [{ ...SCRIPT, ".babelrc": {} }, () => [node, "-r", "@babel/register", "t.js"]],
  nyc: [SCRIPT, () => [nodeBinary(24), toolchainPath("nyc/bin/nyc.js"), nodeBinary(24), "t.js"]],
  Jest: [
    { ...SCRIPT, "a.test.js": asTest(REQUIRES) },
    () => [nodeBinary(24), testbedPath("jest/bin/jest.js")],
  ],
  Vitest: [
    { ...TYPED, "a.test.ts": asTest(imports("lib")) },
    () => [nodeBinary(24), toolchainPath("vitest/vitest.mjs"), "run", "--globals"],
  ],
  "Vitest with Svelte": [
    {
      "lib.svelte": `<script module>\nexport const has = ${HAS}</script>\n`,
      "a.test.js": asTest(imports("lib.svelte").replace("import has", "import { has }")),
      "vite.config.mjs": `import { svelte } from "@sveltejs/vite-plugin-svelte"; export default { plugins: [svelte()] };`,
    },
    () => [nodeBinary(24), testbedPath("vitest/vitest.mjs"), "run", "--globals"],
  ],
  Babel: [
    {
      ...SCRIPT,
      "t.js": REQUIRES.replace("./lib", "./dist/lib"),
      ...built(`const { code } = require("@babel/core").transformFileSync("lib.js", { plugins: ["ownkey/babel"] });
        require("fs").mkdirSync("dist", { recursive: true });
        require("fs").writeFileSync("dist/lib.js", code);
        require("./t.js");`),
    },
    () => [node, "build.js"],
  ],
  esbuild: [
    {
      ...TYPED,
      ...built(`require("esbuild").build({ entryPoints: ["t.ts"], bundle: true, platform: "node", outdir: "dist", plugins: [require("ownkey/esbuild")()] })
        .then(() => require("./dist/t.js"));`),
    },
    () => [node, "build.js"],
  ],
  webpack: [{ ...SCRIPT, ...webpack('entry: "./t.js"') }, () => [node, "build.js"]],
};

async function fix(files, command) {
  const project = new Project({ "package.json": {}, ...files }, "ownkey-trial-");
  project.link("ownkey", "@babel/register", "@babel/core", "esbuild", "webpack");
  if (files["lib.svelte"]) project.link("svelte", "@sveltejs/vite-plugin-svelte");
  const library = Object.keys(files).find((name) => name.startsWith("lib."));
  const env = { LIBRARY: library };
  const result = await project.run(node, [COMMAND, "fix", "--", ...command], { env });
  return { ...result, library: project.read(library) };
}

test.each(Object.entries(HOSTS))("%s", async (_, [files, command]) => {
  const { status, stderr, library } = await fix(files, command());
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^Run 1: .*failed[^]*passed .*\n$/)]);
  expect(library).toMatch(/hasOwnProperty\.call\(o\w*, key/);
});

test("a mend that could not be served is not written, and fix says so", async () => {
  const files = {
    ...SCRIPT,
    "build.js": `const { readFileSync } = require("fs");
      const module_ = new module.constructor(__dirname + "/lib.js");
      module_._compile(readFileSync("lib.js", "utf8") + "void 0;", __dirname + "/lib.js");
      module_.exports({}, "valueOf");`,
  };
  const { status, stderr, library } = await fix(files, [node, "build.js"]);
  expect([status, library]).toEqual([1, files["lib.js"]]);
  expect(stderr).toMatch(/^ownkey: lib\.js/m);
});
