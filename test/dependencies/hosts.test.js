// Patterns, stored pins and shipped pins in every bundler plugin, and in Vite's servers.
const { BUNDLERS, bundled } = require("../support/bundlers");
const { Project } = require("../support/project");
const { excerptAt } = require("../../dist/core/src");
const { PATHVAL } = require("./install");
const { LIGHT, MAIN, packagesIn, POLICY, STRICT, UNTOUCHED } = require("./samples");

const text = `export default ${POLICY};`;
const site = excerptAt(text, { line: 3, column: text.split("\n")[2].indexOf("key]") + 1 });
const pin = { package: "beside", version: "1.0.0", file: "index.js", reason: "", site };
const pins = { version: 1, pins: [{ ...pin, settings: { lookups: "off" } }] };

test.each(BUNDLERS)("%s", async (bundler) => {
  const project = bundled(bundler, {
    ...packagesIn("node_modules"),
    "node_modules/odd/index.js": `// ownkey: nonsense\nmodule.exports = ${POLICY};`,
    ...PATHVAL,
    "src/main.js": `import odd from "odd"; import pathval from "pathval";
      const shipped = [pathval.hasProperty({}, "constructor"), pathval.getPathValue({}, "constructor")];
      ${MAIN.replace("beside]", "beside, odd, shipped.map(Boolean)]")}`,
    "ownkey-pins.json": pins,
  });
  const options = { packages: ["*", "!vite", "top"] };
  const { stderr } = await project.run(process.execPath, project.buildArguments({ options }));
  expect(stderr.match(/ownkey: .*/g)).toEqual([
    expect.stringMatching(/odd.index\.js:1:1: .* The file is left unguarded\.$/),
  ]);
  expect(await project.json(["out/bundle.cjs"])).toEqual([
    STRICT,
    LIGHT,
    UNTOUCHED,
    UNTOUCHED,
    [true, false],
  ]);
});

const withVite = (files) =>
  new Project({
    ...packagesIn("node_modules"),
    "package.json": { type: "module" },
    "vite.config.js": `import ownkey from "ownkey/vite"; export default { plugins: [ownkey({ packages: ["top...", "bes*"] })] };`,
    ...files,
  }).link("ownkey");

test("Vite's dev server guards what it leaves to Node", async () => {
  const project = withVite({
    "main.js": MAIN,
    "serve.js": `
      import { createServer } from "vite";
      const server = await createServer({ logLevel: "error", server: { middlewareMode: true, ws: false } });
      await server.ssrLoadModule("/main.js");
      await server.close();`,
  }).link("vite");
  expect(await project.json(["serve.js"])).toEqual([LIGHT, LIGHT, LIGHT]);
});

test.each([
  ["3", "../oldest/node_modules/vitest"],
  ["4", "vitest"],
])("so does Vitest %s", async (_version, source) => {
  const project = withVite({
    "a.test.js": `import top from "top"; import beside from "beside";
      test("light", () => expect([...top, beside]).toEqual(Array(3).fill("${LIGHT}")));`,
  }).link(`vitest=${source}`);
  const args = ["node_modules/vitest/vitest.mjs", "run", "--globals"];
  expect(await project.output(process.execPath, args)).toMatch(/Tests +1 passed/);
});
